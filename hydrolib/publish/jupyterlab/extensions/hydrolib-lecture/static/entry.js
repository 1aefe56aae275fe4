// JupyterLab asks a prebuilt extension for `init` and `get`. The plugin imports nothing from
// JupyterLab, so these lines stand in for a bundler and there is nothing to build.
(() => {
  const plugin = new URL("plugin.js", document.currentScript.src);
  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB["hydrolib-lecture"] = {
    init() {},
    async get() {
      const module = await import(plugin);
      return () => module.default;
    },
  };
})();
