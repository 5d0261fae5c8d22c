// Runs in the page before its own script. It takes over the display's clock and watches the picture and the sound,
// through the browser's own interfaces, so the page needs nothing for the tests' sake.
(() => {
  let waiting = [];
  let time = 0;
  const held = new Set();
  const byId = (id) => document.getElementById(id);

  function sendKey(type, code, key = "") {
    dispatchEvent(new KeyboardEvent(type, { code, key }));
  }

  function sendPointer(type, [x, y]) {
    const canvas = byId("screen");
    const { left, top, width } = canvas.getBoundingClientRect();
    const scale = width / canvas.width;
    const position = { clientX: left + (x + 0.5) * scale, clientY: top + (y + 0.5) * scale };
    canvas.dispatchEvent(new PointerEvent(type, { bubbles: true, ...position }));
  }

  /** Makes one line of an input script into events. */
  function apply({ buttons, pointer, typed }) {
    sendPointer("pointermove", pointer);
    for (const { name, keys } of JSON.parse(byId("description").textContent).buttons) {
      const isDown = buttons.includes(name.toLowerCase());
      if (isDown === held.has(name)) continue;
      held[isDown ? "add" : "delete"](name);
      if (keys.length > 0) sendKey(isDown ? "keydown" : "keyup", keys[0]);
      else sendPointer(isDown ? "pointerdown" : "pointerup", pointer);
    }
    for (const character of typed) sendKey("keydown", "", character);
  }

  window.probe = {
    pictures: 0,
    samples: [],
    hasWorklet: false,

    /** Lets the display show one picture. */
    tick() {
      time += 1000 / 60;
      const due = waiting;
      waiting = [];
      due.forEach((callback) => callback(time));
    },

    /** Runs one whole frame, however slow the computer is, with a script's change if there is one. */
    frame(change) {
      if (change) apply(change);
      const before = this.pictures;
      while (this.pictures === before && document.body.dataset.state === "playing") this.tick();
    },
  };

  window.requestAnimationFrame = (callback) => waiting.push(callback);

  const { putImageData } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.putImageData = function (...picture) {
    probe.pictures++;
    putImageData.apply(this, picture);
  };

  window.AudioWorkletNode = class extends AudioWorkletNode {
    constructor(...options) {
      super(...options);
      const post = this.port.postMessage.bind(this.port);
      this.port.postMessage = (samples) => {
        probe.samples.push(samples);
        post(samples);
      };
      probe.hasWorklet = true;
    }
  };
})();
