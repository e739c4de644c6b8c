// The editor works without this. It adds a box that grows, indenting, Ctrl+S, and steps that can be inserted.
// Tab is left alone, so that the keyboard can leave the box.
"use strict";

function equip(editor) {
  const box = editor.querySelector("textarea");
  const gutter = editor.querySelector(".gutter");
  const caret = box.form.querySelector(".caret");
  const before = () => box.value.slice(0, box.selectionStart).split("\n");
  let count = box.value.split("\n").length;
  let unsaved = "unsaved" in editor.dataset;

  function fit() {
    const lines = box.value.split("\n");
    if (lines.length !== count) for (const mark of gutter.querySelectorAll(".faulty")) mark.className = mark.title = "";
    count = lines.length;
    box.rows = Math.max(count + 1, 12);
    box.cols = lines.reduce((most, line) => Math.max(most, line.length), 0) + 4;
    while (gutter.children.length > box.rows) gutter.lastChild.remove();
    for (let line = gutter.children.length + 1; line <= box.rows; line++) {
      gutter.append(Object.assign(document.createElement("span"), { id: `L${line}`, textContent: line }));
    }
    box.scrollTop = box.scrollLeft = 0;
  }

  function type(text) {
    box.focus();
    // This keeps the undo history, which setRangeText would not.
    if (!document.execCommand("insertText", false, text)) {
      box.setRangeText(text, box.selectionStart, box.selectionEnd, "end");
      box.dispatchEvent(new Event("input"));
    }
  }

  function reveal(number) {
    editor.scrollTop = number.offsetTop - editor.clientHeight / 3;
  }

  function goTo(hash) {
    const number = /^#L\d+$/.test(hash) && gutter.querySelector(hash);
    if (!number) return;
    const start = box.value.split("\n", number.textContent - 1).reduce((sum, line) => sum + line.length + 1, 0);
    box.setSelectionRange(start, start);
    box.focus({ preventScroll: true });
    reveal(number);
    number.scrollIntoView({ block: "nearest" });
  }

  function showCaret() {
    const lines = before();
    if (caret) caret.textContent = `Line ${lines.length}, column ${lines.at(-1).length + 1}${unsaved ? " · not saved" : ""}`;
  }

  box.addEventListener("input", () => {
    unsaved = true;
    fit();
  });
  for (const name of ["input", "keyup", "click", "focus"]) box.addEventListener(name, showCaret);
  box.addEventListener("keydown", (event) => {
    if (box.readOnly || event.isComposing) return;
    const command = event.ctrlKey || event.metaKey;
    if (event.key === "Enter" && !command) {
      event.preventDefault();
      type(`\n${before().at(-1).match(/^ */)[0]}`);
    } else if (event.key === "s" && command) {
      event.preventDefault();
      box.form.querySelector("button.primary")?.click();
    }
  });
  // A save can be turned away before it reaches the editor's page, as when a sign-in has run out.
  const { seen } = box.form.elements;
  const key = box.form.getAttribute("action");
  const sent = JSON.parse(sessionStorage.getItem(key));
  sessionStorage.removeItem(key);
  if (sent && sent.text !== box.value) {
    const note = box.form.querySelector(".lost");
    note.hidden = false;
    note.querySelector("button").addEventListener("click", () => {
      [box.value, seen.value, note.hidden] = [sent.text, sent.seen, true];
      box.dispatchEvent(new Event("input"));
      box.focus();
    });
  }
  box.form.addEventListener("submit", () => {
    unsaved = false;
    sessionStorage.setItem(key, JSON.stringify({ text: box.value, seen: seen.value }));
  });
  addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
  for (const link of document.querySelectorAll("a[href^='#L']")) {
    link.addEventListener("click", (event) => {
      event.preventDefault();
      goTo(link.hash);
    });
  }

  const search = document.querySelector(".wordings input");
  const steps = [...document.querySelectorAll(".wordings li")];
  for (const step of steps) {
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: step.textContent });
    button.addEventListener("click", () => {
      const end = box.value.indexOf("\n", box.selectionEnd);
      box.selectionStart = box.selectionEnd = end < 0 ? box.value.length : end;
      const line = before().at(-1);
      type(`${line.trim() ? "\n    " : "    ".slice(line.length)}${button.textContent}`);
    });
    step.replaceChildren(button);
  }
  if (search) search.hidden = false;
  search?.addEventListener("input", () => {
    const words = search.value.toLowerCase().split(/\s+/);
    for (const step of steps) step.hidden = !words.every((word) => step.textContent.toLowerCase().includes(word));
  });

  fit();
  box.selectionStart = box.selectionEnd = search ? box.value.length : 0; // where a chosen step goes
  const first = gutter.querySelector(".faulty");
  if (first) reveal(first);
  // After the browser's own jump to the line, which takes the focus away.
  addEventListener("load", () => setTimeout(goTo, 0, location.hash));
}
document.querySelectorAll(".editor").forEach(equip);
