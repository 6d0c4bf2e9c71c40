/**
 * The app as one file that opens on `lessons`, which are Markdown. See single-file.js.
 * `page` is the site's index.html, whose files `read` gives, or else is such a file already.
 */
declare var singleFile: (page: string, read: (name: string) => Promise<Uint8Array>, lessons: string[]) => Promise<string>;

/** The same, of the page that is open. See boot.js. */
declare var offlineCopy: (lessons: string[]) => Promise<string>;
