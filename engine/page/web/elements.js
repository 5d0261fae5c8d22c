// Finding and making the page's elements.

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * Adds an element to `parent`. Its text is never read as markup.
 * @param {HTMLElement} parent
 * @param {string} tag
 * @param {{ className?: string, textContent?: string }} [properties]
 * @returns {HTMLElement}
 */
export function append(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

const NOTICE_MILLISECONDS = 8000;
let noticeTimer = 0;

/**
 * Shows a message over the game for a while.
 * @param {string} text
 */
export function notify(text) {
  const notice = byId("notice");
  notice.textContent = text;
  notice.hidden = false;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (notice.hidden = true), NOTICE_MILLISECONDS);
}
