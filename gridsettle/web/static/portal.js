// Conveniences. Every page works without them.
"use strict";

const menuButton = document.querySelector(".menu-button");
menuButton.hidden = false;
menuButton.addEventListener("click", () => {
  menuButton.setAttribute("aria-expanded", menuButton.getAttribute("aria-expanded") !== "true");
});

const side = document.querySelector(".side");
side.scrollTop = (side.querySelector("[aria-current]")?.offsetTop ?? 0) - side.clientHeight + 120;

document.querySelector("[role=alert]")?.focus();

document.addEventListener("keydown", (event) => {
  const search = document.querySelector("input[type=search]");
  if (event.key === "/" && search && !event.target.closest("input, textarea, select")) {
    event.preventDefault();
    search.focus();
  }
});

for (const form of document.querySelectorAll("form[method=post]")) {
  form.addEventListener("submit", (event) => {
    const question = event.submitter?.dataset.confirm;
    if (question && !confirm(question)) event.preventDefault();
  });
}

async function follow(panel) {
  try {
    const job = await (await fetch(panel.dataset.job)).json();
    if (job.state !== "waiting" && job.state !== "running") return location.reload();
    if (job.total) Object.assign(panel.querySelector("progress"), { max: job.total + 1, value: job.done });
    if (job.step) panel.querySelector("[role=status]").textContent = job.step;
  } catch {
    panel.querySelector("[role=status]").textContent = "The server is not answering. Still trying…";
  }
  setTimeout(follow, 500, panel);
}
document.querySelectorAll("[data-job]").forEach(follow);
