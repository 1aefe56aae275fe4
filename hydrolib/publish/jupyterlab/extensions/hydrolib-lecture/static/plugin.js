// The "Present slides" command: it runs the notebook if need be, and opens the lecture view.
import { Lecture, slidesOf } from "./lecture.js";

const COMMAND = "hydrolib:present";

/** Follow what a notebook sends to its kernel. Saved outputs prove nothing: their widgets are dead. */
function watchRuns(panel) {
  const sent = new Map();
  const session = panel.sessionContext;
  session.kernelChanged.connect((_, { newValue: kernel }) => {
    sent.clear();
    kernel?.anyMessage.connect((_, { msg }) => {
      if (msg.header.msg_type === "execute_request") sent.set(msg.metadata.cellId, msg.content.code);
    });
  });
  session.statusChanged.connect((_, status) => {
    if (status.endsWith("restarting")) sent.clear();
  });
  return ({ model }) => {
    const source = model.sharedModel.getSource();
    if (model.type !== "code" || !source.trim()) return true;
    return sent.get(model.id) === source && model.executionCount !== null && !hasFailed({ model });
  };
}

function hasFailed({ model }) {
  return model.type === "code" && model.outputs.toJSON().some((o) => o.output_type === "error");
}

async function runAll(app, panel) {
  const session = panel.sessionContext;
  await session.ready;
  if (!session.session?.kernel) await session.changeKernel({ name: "python3" });
  await session.session.kernel.info; // until the kernel answers, Run All does nothing
  if (app.shell.currentWidget === panel) await app.commands.execute("notebook:run-all-cells");
}

function activate(app) {
  const href = new URL("lecture.css", import.meta.url);
  document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href }));

  const notebooks = new WeakMap();
  const refreshButton = () => app.commands.notifyCommandChanged(COMMAND);

  app.commands.addCommand(COMMAND, {
    label: "Present slides",
    caption: "Run this lesson and show it as slides",
    className: "hydrolib-present",
    describedBy: { args: {} },
    isVisible() {
      const panel = app.shell.currentWidget;
      return notebooks.has(panel) && slidesOf(panel.content).length > 0;
    },
    async execute() {
      const panel = app.shell.currentWidget;
      const { lecture, hasRun } = notebooks.get(panel);
      lecture.open();
      if (panel.content.widgets.every(hasRun)) return;
      lecture.say("Running the lesson…");
      try {
        await runAll(app, panel);
      } finally {
        const done = panel.content.widgets.every(hasRun);
        lecture.say(done ? "" : "The lesson stopped before its end. Close the slides to see why.");
      }
    },
  });

  app.shell.currentChanged.connect(refreshButton);
  app.docRegistry.addWidgetExtension("Notebook", {
    createNew(panel, context) {
      notebooks.set(panel, { lecture: new Lecture(panel.content), hasRun: watchRuns(panel) });
      context.ready.then(refreshButton);
      context.saveState.connect(refreshButton);
    },
  });
}

export default { id: "hydrolib-lecture:plugin", autoStart: true, activate };
