// The page is whole without this. It adds the search, keeps diagrams legible, and opens folded parts for printing.
const search = document.getElementById("search");
const contents = document.getElementById("contents");
const narrow = matchMedia("(max-width: 860px)");
const articles = [...document.querySelectorAll("article")].map((each) => [each, each.textContent.toLowerCase()]);

function filter() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  for (const [article, text] of articles) article.hidden = !words.every((word) => text.includes(word));
  for (const section of document.querySelectorAll("section")) {
    section.hidden = words.length > 0 && !section.querySelector("article:not([hidden])");
  }
  const count = articles.filter(([article]) => !article.hidden).length;
  document.getElementById("found").textContent = words.length ? `${count} of ${articles.length} rules match.` : "";
  document.body.classList.toggle("searching", words.length > 0);
}

function fitContents() {
  contents.open = !narrow.matches;
}

for (const svg of document.querySelectorAll("svg")) svg.style.minWidth = `${(svg.viewBox.baseVal.width * 5) / 8}px`;
search.hidden = false;
search.addEventListener("input", () => {
  filter();
  scrollTo(0, 0);
});
document.addEventListener("click", (event) => {
  if (!event.target.closest("a")) return;
  search.value = ""; // or the link might lead to a rule that is hidden
  filter();
  fitContents();
});
narrow.addEventListener("change", fitContents);
fitContents();
addEventListener("beforeprint", () => document.querySelectorAll("main details").forEach((each) => (each.open = true)));
