// Makes the one file that works offline: for the packaging script, and in the app for a lecturer's own lessons.
// This script ends up inside that file, where it must spell no tag that would end it or that its own patterns would find.
(() => {
  /** @param {string} name @param {string} attributes @param {string} content @returns {string} */
  const element = (name, attributes, content) => `<${name} ${attributes}>${content}<${"/"}${name}>`;

  /** @param {string} id @param {unknown} value @returns {string} */
  const jsonElement = (id, value) => element("script", `id="${id}" type="application/json"`, JSON.stringify(value).replaceAll("<", "\\u003c"));

  /** @param {Uint8Array} bytes @returns {string} */
  const base64 = (bytes) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));

  /**
   * The site's page with all its files inside. They come after the page's message, from the smallest to the
   * largest, so that a copy that is cut short can still say so.
   * @param {string} page @param {(name: string) => Promise<Uint8Array>} read @returns {Promise<string>}
   */
  async function withFilesInside(page, read) {
    /** @param {string} name */
    const text = async (name) => new TextDecoder().decode(await read(name));
    /** Takes tags out of the page, and gives the files that they name. @param {string} pattern */
    const take = (pattern) => {
      const tags = [...page.matchAll(new RegExp(`<${pattern}`, "g"))];
      for (const [tag] of tags) page = page.replace(tag, "");
      return tags.map(([, name]) => name.replace(/^\.\//, ""));
    };
    const scripts = await Promise.all(take('script src="(.*?)"[^>]*><.script>').map(text));
    let style = (await Promise.all(take('link rel="stylesheet" href="(.*?)"[^>]*>').map(text))).join("\n");
    for (const [address, font] of [...style.matchAll(/url\((fonts\/[\w.-]+)\)/g)]) {
      style = style.replace(address, `url(data:font/woff2;base64,${base64(await read(font))})`);
    }
    const parts = [element("script", 'id="boot"', scripts.join("\n")), element("style", 'id="style"', style), jsonElement("notices", await text("notices.txt"))];
    for (const id of ["glue", "tables-glue", "tables-wasm", "wasm"]) {
      const [name] = take(`link id="${id}"[^>]*href="(.*?)"[^>]*>`);
      parts.push(element("script", `id="${id}" type="text/plain"`, base64(await read(name))));
    }
    parts.push(jsonElement("lessons", []), element("template", 'id="end"', ""));
    return page.replace(new RegExp(`<${"/"}body>`), (end) => `${parts.join("\n")}\n${end}`);
  }

  globalThis.singleFile = async (page, read, lessons) => {
    const list = new RegExp(`<${"script"} id="lessons" type="application/json">[^<]*<.script>`);
    const whole = list.test(page) ? page : await withFilesInside(page, read);
    return whole.replace(list, () => jsonElement("lessons", lessons));
  };
})();
