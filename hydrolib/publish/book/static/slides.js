// Starts reveal.js, and fits each slide by the rule of the live lecture view (lecture.js).
const TYPE_SIZES = [46, 41, 36];
const PICTURE_HEIGHTS = Array.from({ length: 15 }, (_, step) => 820 - 30 * step);

function fit() {
  const sheet = Reveal.getCurrentSlide().querySelector(".sheet");
  const overflows = () =>
    sheet.scrollHeight > sheet.clientHeight ||
    [sheet, ...sheet.querySelectorAll(".equation")].some((box) => box.scrollWidth > box.clientWidth + 1);
  const shrink = (property, sizes) =>
    sizes.find((size) => {
      sheet.style.setProperty(property, size);
      return !overflows();
    });
  if (sheet.querySelector("img")) shrink("--picture-height", PICTURE_HEIGHTS);
  else shrink("--type-size", TYPE_SIZES);
}

function show() {
  const counter = document.querySelector(".counter");
  counter.textContent = `${Reveal.getIndices().h + 1} / ${Reveal.getTotalSlides()}`;
  fit();
}

window.slidesReady = (async () => {
  await new Promise((resolve) => addEventListener("load", resolve));
  await window.typeset;
  await Reveal.initialize({
    width: 1920,
    height: 1080,
    margin: 0,
    minScale: 0.1,
    maxScale: 4,
    center: false,
    controls: false,
    progress: false,
    transition: "none",
    hash: true,
    hashOneBasedIndex: true,
    scrollActivationWidth: null,
    // Space opens the option that has the focus.
    keyboardCondition: ({ key, target }) => !(key === " " && target.closest("summary, button")),
  });
  Reveal.on("slidechanged", show);
  document.addEventListener("toggle", fit, true);
  document.querySelector(".previous").onclick = () => Reveal.prev();
  document.querySelector(".next").onclick = () => Reveal.next();
  show();
})();
