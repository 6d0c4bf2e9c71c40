// The built-in scenes, for tests that visit them all, and a lesson of one's own with all four kinds of task.
import { readFileSync } from "node:fs";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");

export const problemNames = JSON.parse(read("src/catalog/problems.json")).map(({ name }) => name);

export const builtInLessons = (page) => page.evaluate(() => descentLab.lessons());

export const saved = (name) => read(`tests/saved/${name}`);

/** Opens `tests/saved/lesson-2.md`, whose bowl is F = ‖x‖²/4, from a start where F = 1. */
export async function openOwnLesson(app, content = saved("lesson-2.md")) {
  await app.click("Lessons");
  await app.upload("week.md", content);
}
