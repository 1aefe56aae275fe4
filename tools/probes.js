// What lab_driver.py asks of a JupyterLab page.
window.probes = {
  panel: () => window.jupyterapp?.shell.currentWidget,
  all: (selector, root = probes.panel().content.node) => [...root.querySelectorAll(selector)],

  kernelIsIdle() {
    const panel = probes.panel();
    const kernel = panel?.sessionContext?.session?.kernel;
    if (!kernel || !panel.context.isReady || document.querySelector("#jupyterlab-splash")) return false;
    return kernel.connectionStatus === "connected" && kernel.status === "idle";
  },

  async closeAll() {
    document.querySelector(".hydrolib-lecture-bar button:last-child")?.click();
    for (const widget of [...jupyterapp.shell.widgets("main")]) {
      await widget.sessionContext?.shutdown();
      widget.dispose();
    }
  },

  async runAll() {
    probes.ranAll = false;
    await jupyterapp.commands.execute("notebook:run-all-cells").finally(() => (probes.ranAll = true));
  },

  lectureIsReady: () =>
    document.querySelector(".hydrolib-message")?.textContent.startsWith("Running") === false,

  /** No picture or widget is still loading, and the page has stopped changing. */
  isDrawn() {
    const { node } = probes.panel().content;
    const state = node.querySelectorAll("*").length;
    probes.stillFor = state === probes.lastState ? probes.stillFor + 1 : 0;
    probes.lastState = state;
    const loading =
      node.textContent.includes("Loading widget...") || probes.all("img").some((img) => !img.complete);
    // MathJax is fetched on first use. A "$" that outlasts the longer wait is a fault.
    const typesetting = probes.rawDollars(node).length > 0;
    const drawn = !loading && probes.stillFor >= (typesetting ? 80 : 4);
    if (drawn) probes.lastState = null;
    return drawn;
  },

  async painted() {
    await document.fonts.ready;
    for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
  },

  rawDollars(root) {
    const found = [];
    for (const rendered of probes.all(".jp-RenderedHTMLCommon, .jp-RenderedLatex, .widget-html-content, .widget-htmlmath-content, .widget-label", root)) {
      const texts = document.createTreeWalker(rendered, NodeFilter.SHOW_TEXT);
      while (texts.nextNode()) {
        const { data, parentElement } = texts.currentNode;
        if (data.includes("$") && !parentElement.closest("code, pre, style, mjx-container")) {
          const at = data.indexOf("$");
          found.push(data.slice(Math.max(0, at - 20), at + 50).trim());
        }
      }
    }
    return [...new Set(found)];
  },

  faults() {
    return probes.panel().content.widgets.flatMap(({ model, node }, index) => {
      const found = probes.rawDollars(node).map((text) => `raw $ in "${text}"`);
      for (const output of model.outputs?.toJSON() ?? []) {
        if (output.output_type === "error") found.push(`error ${output.ename}: ${output.evalue}`);
        if (output.name === "stderr") found.push(`stderr: ${String(output.text).slice(0, 300)}`);
      }
      // MathJax shows an unknown macro in red, and raises no error for it.
      for (const bad of probes.all("mjx-merror, mjx-assistive-mml mtext[mathcolor=red]", node)) {
        found.push(`MathJax error: ${bad.dataset.mjxError ?? bad.textContent}`);
      }
      for (const img of probes.all("img", node).filter((img) => !img.naturalWidth)) {
        found.push(`broken image: ${img.alt || img.src.slice(0, 80)}`);
      }
      for (const broken of probes.all(".jupyter-widgets-error-widget", node)) {
        broken.click(); // shows the stack
        found.push(`broken widget: ${broken.textContent.replace(/\s+/g, " ").slice(0, 330)}`);
      }
      if (node.textContent.includes("Error displaying widget")) found.push("widget with no model");
      return found.map((fault) => `cell ${index + 1}: ${fault}`);
    });
  },

  async overflows() {
    const page = probes.panel().content.outerNode;
    const cells = probes.all(".hydrolib-on-slide");
    const title = cells.map((cell) => cell.innerText).join(" ").trim().replace(/\s+/g, " ").slice(0, 40);
    const found = [];
    const measure = (state) => {
      const tall = page.scrollHeight - page.clientHeight;
      // A formula, a table or a read-out that is too wide scrolls inside its own box.
      const boxes = probes.all(".hydrolib-on-slide :is(.jp-RenderedHTMLCommon, .jp-OutputArea-output, .jupyter-widgets:not(.widget-slider), .widget-label, .widget-readout, mjx-container[display])");
      const wide = Math.max(...[page, ...boxes].map((box) => box.scrollWidth - box.clientWidth));
      if (tall > 1) found.push(`"${title}" is ${tall} px too tall${state}`);
      if (wide > 2) found.push(`"${title}" is ${wide} px too wide${state}`);
    };
    measure("");
    for (const [index, option] of probes.all(".hydrolib-on-slide details").entries()) {
      option.open = true;
      await probes.painted();
      await probes.painted();
      measure(` with option ${index + 1} open`);
      option.open = false;
    }
    return found;
  },
};
