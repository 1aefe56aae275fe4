// MathJax's settings. `window.typeset` settles once every formula is drawn.
window.typeset = new Promise((resolve) => {
  window.MathJax = {
    // The menu's other renderers and its speech would be fetched from the network.
    options: { enableMenu: false },
    svg: { fontCache: "global" },
    startup: {
      typeset: false,
      async pageReady() {
        await MathJax.startup.defaultPageReady();
        await MathJax.typesetPromise([...document.querySelectorAll(".math")]);
        document.documentElement.classList.add("typeset");
        // The formulas have moved whatever lies below them.
        if (performance.getEntriesByType("navigation")[0]?.type === "navigate") {
          document.querySelector(":target")?.scrollIntoView({ behavior: "instant" });
        }
        resolve();
      },
    },
  };
});
