// Sends the chosen file to the kernel through a hidden text box, a piece at a time. ipywidgets'
// FileUpload sends one message, and above 10 MiB the server drops the connection without a word.
// The kernel empties the box to ask for the next piece, and writes "stop" to refuse the file.
async (input) => {
  const PIECE = 1_500_000;
  const PATIENCE = 60_000;
  const root = input.closest(".hydrolib-transfer");
  const box = root.querySelector("textarea");
  const status = root.querySelector("[role=status]");
  const [file] = input.files;
  if (!file) return;

  const encode = (blob) =>
    new Promise((resolve, reject) => {
      const reader = new FileReader();
      reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
      reader.onerror = () => reject(new Error("That cannot be read. Choose the zip file itself."));
      reader.readAsDataURL(blob);
    });

  const send = async (message) => {
    box.value = message;
    box.dispatchEvent(new Event("change", { bubbles: true }));
    for (const start = Date.now(); box.value.length > "stop".length; ) {
      if (Date.now() - start > PATIENCE) {
        throw new Error("The kernel does not answer. Choose Run ▸ Run All Cells, and try again.");
      }
      await new Promise((resume) => setTimeout(resume, 20));
    }
    return box.value === "";
  };

  input.disabled = true;
  try {
    let offset = 0;
    do {
      status.textContent = `Sending: ${Math.floor((100 * offset) / (file.size || 1))} %`;
      const data = await encode(file.slice(offset, offset + PIECE));
      if (!(await send(JSON.stringify({ size: file.size, offset, data })))) break;
    } while ((offset += PIECE) < file.size);
    status.textContent = "";
  } catch (error) {
    status.textContent = error.message;
  }
  input.value = ""; // so that the same file can be chosen again
  input.disabled = false;
}
