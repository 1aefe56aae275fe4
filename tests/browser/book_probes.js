// What reader.py asks of a page of the book.
window.probes = {
  all: (selector, root = document) => [...root.querySelectorAll(selector)],

  faults() {
    const found = [];
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
      const { data, parentElement } = texts.currentNode;
      const raw = /\$|\\[a-zA-Z([]|[_^]\{|@@\d|\*\*\w/.test(data);
      if (raw && !parentElement.closest("code, .highlight, .sig, script, style, mjx-container")) {
        found.push(`raw markup: ${data.trim().slice(0, 80)}`);
      }
    }
    // MathJax shows an unknown macro in red, and raises no error for it.
    for (const bad of probes.all("[data-mjx-error], mjx-assistive-mml mtext[mathcolor=red]")) {
      found.push(`MathJax error: ${bad.dataset.mjxError ?? bad.textContent}`);
    }
    for (const img of probes.all("img")) {
      if (!img.naturalWidth) found.push(`missing image: ${img.alt}`);
      if (img.alt.length < 25) found.push(`too little alternative text: "${img.alt}"`);
    }
    return found;
  },

  /** What runs off a narrow screen, with everything unfolded. Only a box may scroll sideways. */
  tooWide() {
    for (const details of probes.all("details")) {
      details.removeAttribute("name");
      details.open = true;
    }
    const { clientWidth } = document.documentElement;
    const free = ":not(:is(.equation, .hydrolib-equation, .table-wrapper, mjx-container, pre) *)";
    const boxes = probes.all(`article ${free}`);
    const outside = boxes.filter((box) => box.getBoundingClientRect().right > clientWidth + 1);
    const found = outside.map((box) => `too wide: ${box.outerHTML.slice(0, 80)}`);
    const spills = (box) => box.getBoundingClientRect().left + box.scrollWidth > clientWidth + 1;
    return probes.all("html, article").some(spills) ? [...found, "too wide: the page"] : found;
  },

  /** Turn through the slides, and open each option of each question. */
  async overflows() {
    const found = [];
    for (let number = 1; number <= Reveal.getTotalSlides(); number++) {
      Reveal.slide(number - 1);
      const sheet = Reveal.getCurrentSlide().querySelector(".sheet");
      const measure = (state) => {
        const tall = sheet.scrollHeight - sheet.clientHeight;
        const boxes = [sheet, ...probes.all(".equation", sheet)];
        const wide = Math.max(...boxes.map((box) => box.scrollWidth - box.clientWidth));
        if (!sheet.clientHeight) found.push(`slide ${number} is not shown`);
        if (tall > 1) found.push(`slide ${number} is ${tall} px too tall${state}`);
        if (wide > 2) found.push(`slide ${number} is ${wide} px too wide${state}`);
      };
      measure("");
      for (const [index, option] of probes.all("details", sheet).entries()) {
        await new Promise((resolve) => {
          option.ontoggle = resolve;
          option.open = true;
        });
        measure(` with option ${index + 1} open`);
        option.open = false;
      }
    }
    return found;
  },
};
