"""An explorer as a reader meets it."""

_DIGEST = """async (img) => {
    await img.decode();
    const bytes = await (await fetch(img.src)).arrayBuffer();
    return new Uint8Array(await crypto.subtle.digest("SHA-1", bytes)).join();
}"""


class ExplorerOnPage:
    def __init__(self, lab, box):
        self.lab = lab
        self.box = box
        self.handle = box.locator(".noUi-handle").first
        self.readout = box.locator(".hydrolib-readout")

    def picture(self):
        """A digest of the picture in view."""
        return self.box.locator("img").evaluate(_DIGEST)

    def press(self, key):
        """Press a key on the first slider, and wait for the kernel's answer."""
        image = self.box.locator("img").element_handle()
        before = image.get_attribute("src")
        self.handle.press(key)
        self.lab.page.wait_for_function("([img, old]) => img.src != old", arg=[image, before])
        self.lab.wait("probes.kernelIsIdle()")
