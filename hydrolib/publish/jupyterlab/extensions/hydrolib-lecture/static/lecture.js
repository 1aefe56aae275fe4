// A notebook shown a slide at a time. Cells stay where they are, so their widgets stay live, and
// only CSS classes change, so presenting never edits the file.

// A slide takes the first of these sizes at which it fits (pixels at 1920×1080). One that fits at
// none is too full: it scrolls, rather than shrink past reading.
const TYPE_SIZES = [46, 41, 36];
const PICTURE_HEIGHTS = Array.from({ length: 15 }, (_, step) => 820 - 30 * step);

const SCROLLING_BOXES = ".jp-RenderedHTMLCommon, .jp-OutputArea-output, mjx-container[display]";
const CONTROLS = ".noUi-handle, input, select, textarea, [contenteditable=true]";

/** The cells of each slide. "slide" and "subslide" begin one; "skip" and "notes" are left out. */
export function slidesOf(notebook) {
  const slides = [];
  for (const cell of notebook.widgets) {
    const type = cell.model.getMetadata("slideshow")?.slide_type;
    if (type === "slide" || type === "subslide") slides.push([cell]);
    else if (type !== "skip" && type !== "notes") slides.at(-1)?.push(cell);
  }
  return slides;
}

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function toggleFullScreen() {
  if (document.fullscreenElement) document.exitFullscreen();
  // Where the browser refuses, the slides fill its window instead.
  else document.documentElement.requestFullscreen?.().catch(() => {});
}

export class Lecture {
  #notebook;
  #slides = [];
  #index = 0;
  #listening;
  #resizes = new ResizeObserver(() => requestAnimationFrame(() => this.#fit()));
  #message = element("span", { className: "hydrolib-message", role: "status" });
  #counter = element("span", { className: "hydrolib-counter" });
  #bar;

  constructor(notebook) {
    this.#notebook = notebook;
    const button = (text, title, onclick) => element("button", { title, ariaLabel: title, onclick }, text);
    this.#bar = element(
      "nav",
      { className: "hydrolib-lecture-bar" },
      this.#message,
      button("‹", "Previous slide", () => this.#show(this.#index - 1)),
      this.#counter,
      button("›", "Next slide", () => this.#show(this.#index + 1)),
      button("Full screen", "Full screen", toggleFullScreen),
      button("Close", "Close the slides", () => this.close()),
    );
  }

  /** Show the first slide, or the one at which the lecture was left. */
  open() {
    this.#slides = slidesOf(this.#notebook);
    this.#listening = new AbortController();
    const options = { capture: true, signal: this.#listening.signal };
    window.addEventListener("keydown", (event) => this.#onKey(event), options);
    window.addEventListener("resize", () => this.#fit(), options);
    // A double click would open a Markdown cell's source.
    window.addEventListener("dblclick", (event) => event.stopPropagation(), options);
    this.#notebook.node.addEventListener("click", (event) => this.#onClick(event), options);
    this.#mark(true);
    document.body.append(this.#bar);
    if (!document.fullscreenElement) toggleFullScreen();
    this.#show(this.#index);
  }

  close() {
    this.#listening.abort();
    this.#resizes.disconnect();
    this.#bar.remove();
    this.#mark(false);
    if (document.fullscreenElement) toggleFullScreen();
    const [first] = this.#slides[this.#index];
    this.#notebook.activeCellIndex = this.#notebook.widgets.indexOf(first);
    first.node.scrollIntoView();
  }

  say(text) {
    this.#message.textContent = text;
  }

  #mark(presenting) {
    const { node } = this.#notebook;
    node.classList.toggle("hydrolib-lecture", presenting);
    // Otherwise a stray key could cut or delete a cell.
    node.toggleAttribute("data-lm-suppress-shortcuts", presenting);
    for (let outer = node.parentElement; outer; outer = outer.parentElement) {
      outer.classList.toggle("hydrolib-around-lecture", presenting);
    }
  }

  #show(index) {
    this.#index = Math.max(0, Math.min(index, this.#slides.length - 1));
    const slide = this.#slides[this.#index];
    for (const cell of this.#notebook.widgets) {
      cell.toggleClass("hydrolib-on-slide", slide.includes(cell));
    }
    this.#resizes.disconnect();
    for (const cell of slide) {
      if (cell.model.type === "markdown") cell.rendered = true;
      this.#resizes.observe(cell.node);
    }
    this.#counter.textContent = `${this.#index + 1} / ${this.#slides.length}`;
    this.#notebook.node.focus();
    this.#notebook.outerNode.scrollTop = 0;
    this.#fit();
  }

  #fit() {
    const { node, outerNode: page } = this.#notebook;
    const onSlide = (selector) => [...node.querySelectorAll(`.hydrolib-on-slide :is(${selector})`)];
    const isTall = () => page.scrollHeight > page.clientHeight;
    const isWide = () => onSlide(SCROLLING_BOXES).some((box) => box.scrollWidth > box.clientWidth + 1);
    const shrink = (property, sizes, overflows) =>
      sizes.find((size) => {
        node.style.setProperty(property, size);
        return !overflows();
      });
    if (onSlide("img").length) {
      node.style.setProperty("--type-size", TYPE_SIZES.at(-1));
      shrink("--picture-height", PICTURE_HEIGHTS, isTall);
    } else {
      shrink("--type-size", TYPE_SIZES, () => isTall() || isWide());
    }
  }

  /** A link to another notebook leads out of the slides. */
  #onClick({ target }) {
    const link = target.closest("a[href]");
    if (link && link.target !== "_blank") this.close();
  }

  #onKey(event) {
    const { key, target } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || target.closest(".jp-Dialog")) return;
    const turn = (step) => () => this.#show(this.#index + step);
    // A presenter's remote sends Page Up and Page Down, so these work whatever has the focus.
    const actions = { PageDown: turn(1), PageUp: turn(-1) };
    if (target.closest(CONTROLS)) {
      actions.Escape = () => this.#notebook.node.focus();
    } else {
      Object.assign(actions, {
        ArrowRight: turn(1),
        ArrowLeft: turn(-1),
        Home: turn(-Infinity),
        End: turn(Infinity),
        Escape: () => this.close(),
        f: toggleFullScreen,
      });
      if (!target.closest("summary, button")) actions[" "] = turn(event.shiftKey ? -1 : 1);
    }
    if (!Object.hasOwn(actions, key)) return;
    event.preventDefault();
    event.stopPropagation();
    actions[key]();
  }
}
