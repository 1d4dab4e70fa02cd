// The page is complete without this script, which adds filtering and copying.
"use strict";

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const search = document.querySelector(".filters input");
const cellButton = document.querySelector("#cell");
const chosen = { mark: "", cell: null };

function matches(result) {
  const { id, mark, route, version } = result.dataset;
  if (chosen.mark && mark !== chosen.mark) return false;
  if (chosen.cell && (route !== chosen.cell.route || version !== chosen.cell.version)) return false;
  const text = `${id} ${result.firstElementChild.textContent}`.toLowerCase();
  return search.value.toLowerCase().split(/\s+/).every((word) => text.includes(word));
}

function choose(change) {
  Object.assign(chosen, change);
  for (const result of all(".result")) result.hidden = !matches(result);
  for (const group of all(".group")) {
    group.hidden = all(".result", group).every((result) => result.hidden);
    group.open = Boolean(chosen.mark || chosen.cell || search.value);
  }
  for (const button of all("[data-filter]")) {
    button.setAttribute("aria-pressed", button.dataset.filter === chosen.mark);
  }
  cellButton.hidden = !chosen.cell;
  if (chosen.cell) cellButton.textContent = `${chosen.cell.route} ${chosen.cell.version} ×`;
  document.querySelector("#nothing").hidden = !all(".group").every((group) => group.hidden);
}

async function copy(button) {
  const line = button.previousElementSibling;
  // Selected first, so that Ctrl-C works where the browser blocks clipboard access.
  getSelection().selectAllChildren(line);
  await navigator.clipboard.writeText(line.textContent);
  button.textContent = "Copied";
  setTimeout(() => (button.textContent = "Copy"), 1500);
}

document.documentElement.classList.add("scripted");
search?.addEventListener("input", () => choose({}));
document.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (button?.matches("[data-filter]")) choose({ mark: button.dataset.filter });
  if (button?.matches("#cell")) choose({ cell: null });
  if (button?.matches(".copy")) copy(button).catch(() => (button.textContent = "Selected"));
  if (button?.matches(".cell")) {
    search.value = "";
    choose({ mark: "", cell: button.dataset });
    document.querySelector("#results").scrollIntoView();
  }
});
