// Connects the page's buttons and events to the player.
import { game, listControls } from "./description.js";
import { byId } from "./elements.js";
import { listenToKeyboard, listenToPointer } from "./input.js";
import { Player } from "./player.js";
import { TouchControls } from "./touch.js";

const player = new Player();

/**
 * @param {string} id
 * @param {() => void} act
 */
function onClick(id, act) {
  byId(id).addEventListener("click", () => {
    // Otherwise Enter and Space would press the button again, and not reach the game.
    if (player.state === "playing") byId("stage").focus();
    act();
  });
}

function togglePause() {
  if (player.state === "paused") player.play();
  else player.pause();
}

function toggleFullScreen() {
  const change = document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen();
  change.catch(() => {});
}

/** Erasing takes a second press. A frame on another site's page may not ask with a dialog. */
function connectErase() {
  const button = byId("erase");
  const [plain, asking] = [button.textContent, "Press again to erase it for good"];
  button.addEventListener("blur", () => (button.textContent = plain));
  button.addEventListener("click", () => {
    const isSure = button.textContent === asking;
    button.textContent = isSure ? plain : asking;
    if (isSure) player.erase();
    else button.focus();
  });
}

listControls();
listenToKeyboard(player.controls);
listenToPointer(player.controls, player.screen);
new TouchControls(player.controls);
connectErase();

onClick("play", () => player.play());
onClick("shell", () => player.play());
onClick("pause", togglePause);
onClick("reset", () => player.reset());
onClick("mute", () => (byId("mute").ariaPressed = String(player.speaker.toggleMute())));
onClick("full-screen", toggleFullScreen);
onClick("keyboard", () => byId("typing").focus());

byId("icon").setAttribute("href", byId("label").getAttribute("src") ?? "");
byId("mute").hidden = game.sampleRate === null;
byId("full-screen").hidden = !document.fullscreenEnabled;

addEventListener("keydown", ({ code, repeat }) => code === "Escape" && !repeat && togglePause());
addEventListener("pagehide", () => player.saved.write());
document.addEventListener("visibilitychange", () => document.hidden && player.pause());
document.addEventListener("fullscreenchange", () => {
  byId("full-screen").ariaPressed = String(document.fullscreenElement !== null);
});

// A pad's button starts the game, but browsers want a key or a touch before they play its sound.
for (const type of ["keydown", "pointerup"]) {
  addEventListener(type, () => player.state === "playing" && player.speaker.wake());
}
