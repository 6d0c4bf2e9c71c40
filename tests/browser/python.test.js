// Exported scripts, run by real Python and NumPy.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { appTest, frame, lane, near } from "./harness.js";
import { problemNames } from "./scenes.js";

const RUNNER = `
import json, sys
def iterates(script):
    names = {"__name__": "experiment"}
    exec(script, names)
    return [run.tolist() for run in names["iterates"]]
json.dump([iterates(script) for script in json.load(sys.stdin)], sys.stdout)
`;

const python = (args, input) => String(execFileSync(process.env.NUMPY_PYTHON ?? "python3", args, { input, maxBuffer: 1e8, env: { ...process.env, MPLBACKEND: "agg" } }));
const script = (page, scenario) => page.evaluate((scenario) => descentLab.python(scenario), scenario);
const code = (step, setup = "") => ({ kind: "code", setup, step });
const scenarioOf = (problem, lanes, rest) => ({ version: 1, problem, steps: 25, seed: 5, lanes, ...rest });

async function assertSameIterates(app, page, scenarios) {
  const scripts = [];
  for (const scenario of scenarios) scripts.push(await script(page, scenario));
  const results = JSON.parse(python(["-c", RUNNER], JSON.stringify(scripts)));
  for (const [index, scenario] of scenarios.entries()) {
    const { lanes } = await app.run(scenario);
    assert.equal(results[index].length, lanes.length);
    for (const [place, { k, x, reason }] of lanes.entries()) {
      const [got, name] = [results[index][place], JSON.stringify([scenario.problem.kind, scenario.lanes[place]])];
      assert.deepEqual([got.length, reason], [k.at(-1) + 1, undefined], name);
      k.forEach((step, record) => x[record].forEach((want, j) => near(got[step][j], want, 1e-8, `${name} at ${step}`)));
    }
  }
}

const regression = { kind: "regression", count: 12, features: 3, noise: 0.3, intercept: true };
const classes = (loss) => ({ kind: "classification", loss, count: 15, features: 2, overlap: 1, l2: 0.05 });

appTest("every method that has code gives the app's iterates under NumPy", async (app, page) => {
  const anywhere = [
    lane("gd", 0.05), lane({ kind: "gd", momentum: 0.5, nesterov: true }, 0.05), lane("sgd", 0.05), lane({ kind: "sgd", batch: 3, momentum: 0.5 }, 0.05),
    lane("adagrad", 0.1), lane({ kind: "rmsprop", decay: 0.7 }, 0.02), lane({ kind: "adam", beta1: 0.5 }, 0.05),
  ];
  const smooth = [lane("newton", 0.3), lane("gd", 1, "uniform", { step: { kind: "backtracking", size: 0.4 } })];
  const sums = [
    lane("sag", 0.05), lane({ kind: "saga", table: "zero" }, 0.05, "reshuffle"), lane("saga", 0.05), lane("sgd", 0.05, "weighted"), lane("sgd", 0.05, "cyclic", { dropout: 1 }),
    ...["last", "average", "random"].map((snapshot) => lane({ kind: "svrg", inner: 6, snapshot }, 0.05)),
  ];
  const penalised = ["prox", "subgradient", "incremental_prox"].map((penalty) => lane("sgd", 0.05, "uniform", { penalty }));
  const cases = [
    [regression, [...anywhere, ...smooth, ...sums, lane("kaczmarz", 0.9, "weighted"), lane("kaczmarz", 1, "greedy")]],
    [{ ...regression, l1: 0.2 }, [...penalised, ...sums, smooth[1]]],
    ...["logistic", "squared_hinge", "softmax"].map((loss) => [classes(loss), [...anywhere, ...smooth, ...sums]]),
    ...[{ kind: "ball", radius: 0.2 }, { kind: "box", lower: 0.1 }].flatMap((constraint) => [
      [{ ...regression, constraint }, [...anywhere.slice(0, 4), ...sums.slice(0, 4), sums[5], smooth[1], lane("kaczmarz", 0.9)]],
      [{ ...regression, constraint, l1: 0.2 }, penalised.slice(0, 2)],
      [{ kind: "noisy_quadratic", condition: 5, noise: 0.3, constraint }, anywhere.slice(0, 4)],
    ]),
    [{ ...classes("logistic"), degree: 3, intercept: true }, [...anywhere, ...smooth]],
    ...[{}, { count: 9 }].map((sample) => [{ kind: "streaming_regression", variances: [1, 0.3, 2], truth: [1, -2, 0], noise: 0.5, ...sample }, [...anywhere, ...smooth]]),
    [classes("hinge"), [...anywhere, ...sums]],
    ...["tanh", "relu"].map((activation) => [{ ...classes("logistic"), shape: "moons", hidden: [3, 2], activation }, [...anywhere, ...sums]]),
    [{ kind: "digits", digits: [1, 7], l2: 0.01 }, anywhere.slice(0, 4)],
    [{ kind: "tomography", size: 6, angles: 5, noise: 0.1 }, [...anywhere, lane("saga", 0.02), lane("kaczmarz", 1, "cyclic"), lane("kaczmarz", 0.5, "weighted")]],
    [{ kind: "streaming_mean", mean: 2, sd: 1 }, [...anywhere, ...smooth]],
    [{ kind: "noisy_quadratic", condition: 5, rotation: 30, noise: 0.3 }, [...anywhere, ...smooth]],
    ...["double_well", "saddle"].map((name) => [{ kind: "landscape", name, noise: 0.2 }, [...anywhere, ...smooth]]),
    [{ kind: "landscape", name: "rosenbrock" }, [lane("gd", 1e-4), ...smooth]],
    [{ kind: "formula", formula: "-x^2/(3 + y^2) + x^4 + abs(y - 9) + atan(x y)^2 + 2^-x + cosh(y) + max(0, 1 - x, y)^2 + min(x, asin(y/9))", noise: 0.1 }, [lane("sgd", 0.01), ...smooth]],
  ];
  const inFours = ([problem, lanes]) => lanes.filter((_, place) => place % 4 === 0).map((_, group) => scenarioOf(problem, lanes.slice(4 * group, 4 * group + 4)));
  await assertSameIterates(app, page, cases.flatMap(inFours));
});

appTest("so do the recipes, the reference cases, the step rules and a budget", async (app, page) => {
  const files = (folder) => readdirSync(new URL(folder, import.meta.url)).map((file) => String(readFileSync(new URL(folder + file, import.meta.url))));
  const recipes = files("../../recipes/").map((text) => text.split(/\[setup\]|\[step\]/)).map(([, setup, step]) => lane(code(step, setup), 0.05));
  const rules = [
    { kind: "power", size: 0.3, exponent: 0.7, hold: 3, offset: 2, cap: 0.1 },
    { kind: "epochs", size: 0.1, length: 3, grow: 1.5 },
    { kind: "epochs", size: 0.1, length: 4, grow: 1 },
    { kind: "formula", size: 0.1, factor: "0.5**(3*k//T)*min(1, 8/k) + (k > 20)  # a comment" },
  ];
  await assertSameIterates(app, page, [
    ...recipes.map((recipe) => scenarioOf(regression, [recipe])),
    ...files("../reference/code/").map((text) => JSON.parse(text).scenario),
    scenarioOf(regression, rules.map((step) => lane("sgd", 1, "uniform", { step, changes: [{ at: 7, size: 0.02 }] }))),
    scenarioOf(regression, [lane("gd", 0.1), lane("saga", 0.05)], { steps: 100, passes: 3 }),
    scenarioOf(regression, [lane("saga", 0.05)], { steps: 0 }),
  ]);
});

appTest("code means the same where Python shares arrays or wants integers", async (app, page) => {
  const rules = [
    code("old = x\nx -= alpha*grad(x, draw())\nx += 0.5*(x - old)"),
    code("z[k % n] = 0\nx = x - alpha*(A @ x - z) @ A/n", "z = b"),
    code("row = T[0]\nT[0] = x\nT[0], T[1] = T[1], T[0]\nx = (row + T[0] + T[1])/3 - alpha*grad(x)", "T = ones((2, d))"),
    code("a = A[k % n]\na *= 2\ny = x if k else a\ny[0] += 1\nx = x - alpha*grad(x) + (y + A[k % n])/99"),
    code("j = floor(k/2) % d\nx[j] -= alpha*grad(x, 2**(k % 3))[j]\nfor i in range(n/4):\n\tx[-1] *= 0.99"),
    code("x = x - alpha*((x > 0) - (x < 0)) + sqrt(2**(3*k))/2**(2*k) + [1, 0, 0, 0][0]*2**-k"),
    code("v *= 0.5\nv += x.sum()/7\nx = np.array(x).copy() - alpha*v + (not k)", "v = array([1, 2, 3, 4]) + arange(d)"),
    code("L = 2*L\nb[0] += 1\nx = x - grad(x)/L + b[0]/n + step_size_1 + draws_1*draw()", "step_size_1, draws_1 = alpha, 0.01"),
    code("p = permutation(d)\nx[p[0]] += randn()/9 + randint(5)/9\nx = permutation(x) + randn(d)/9"),
    code("x = x - alpha*solve(hessian(x) + eye(d), grad(x))*f(x, draw())/(1 + f(x))"),
  ];
  await assertSameIterates(app, page, [
    ...rules.map((rule) => scenarioOf(regression, [lane(rule, 0.05), lane("gd", 0.05)], { start: [1, -2, 0.5, 3] })),
    scenarioOf({ kind: "mean", values: [1, 2, 6] }, [lane(code("x = (k*x[0] + b[draw()])/(k + 1)"), 1, "cyclic")]),
  ]);
});

appTest("a user's text stays text, and the script runs as a program", async (app, page) => {
  const label = '"""\'\nraise SystemExit(3) # $\\ \u2028é';
  const hostile = frame({ lanes: [lane(code('x = x/2 # """ \\\n# \' + exit(4)'), 1, "uniform", { label })] });
  await assertSameIterates(app, page, [hostile]);
  await app.load(hostile);
  await app.click("Export");
  const saved = String(await app.download("Python script"));
  assert.equal(saved, await script(page, hostile));
  assert.match(python(["-"], saved), /raise SystemExit\(3\).* comes to /);
  await assert.rejects(script(page, frame({ lanes: [lane("proximal_point", 1)] })), /Proximal point has no form as code/);
});

/** Runs a script as a program, with a matplotlib that only notes what it is asked to draw. */
const PLOTTER = `
import json, sys, types
drawn = {"curves": []}
plt = types.SimpleNamespace(legend=lambda: None, show=lambda: print(json.dumps(drawn)), gca=lambda: types.SimpleNamespace(set=drawn.update),
    plot=lambda x, y, style, label: drawn["curves"].append({"label": label, "x": [float(v) for v in x], "y": [float(v) if v == v else None for v in y]}))
sys.modules["matplotlib"], sys.modules["matplotlib.pyplot"] = types.SimpleNamespace(pyplot=plt), plt
exec(sys.stdin.read(), {"__name__": "__main__"})
`;

const cells = (line) => line.match(/(?<=^|,)("[^"]*"|[^,]*)/g).map((cell) => cell.replaceAll('"', ""));

/** The script must print and draw what the shared plot says of itself, and what its CSV holds. */
async function assertSameAsScreen(app, place) {
  await app.press("End");
  const [view, summary] = [{ against: "steps", log_y: true, ...(await app.scenario()).view }, await app.summary("progress")];
  await app.click("Export");
  const [head, ...rows] = String(await app.download("Iterates as CSV")).trim().split("\r\n").map(cells);
  const printed = python(["-c", PLOTTER], await app.download("Python script")).trim().split("\n");
  await app.press("Escape");
  const { curves, xlabel, ylabel, yscale } = JSON.parse(printed.pop());
  assert.ok(summary.startsWith(`${ylabel} by ${xlabel}.`), `${place}: ${summary}`);
  const column = head.includes(ylabel) ? head.indexOf(ylabel) : 4;
  assert.equal(yscale, view.log_y && rows.every((row) => !(row[column] < 0)) ? "log" : "linear", place);
  for (const { label, x, y } of curves) {
    const [name, heldOut] = label.split(/(, held out)$/);
    const own = rows.filter((row) => row[1] === name);
    const values = own.map((row) => row[heldOut ? head.findIndex((title) => /: (test|population)$/.test(title)) : column]).map((cell) => (cell === "" ? null : Number(cell)));
    assert.ok(own.length > 1 && y.length === own.length, `${place}, ${label}`);
    // To the three digits that the screen shows, down to where it shows rounding error.
    values.forEach((want, record) => assert.ok(want === null ? y[record] === null : Math.abs(y[record] - want) <= 5e-4 * Math.abs(want) + 1e-14, `${place}, ${label}, record ${record}: ${y[record]} against ${want}`));
    const times = own.map((row) => Number(row[view.against === "steps" ? 2 : 3]));
    const unit = view.against === "passes" ? times.at(-1) / x.at(-1) : 1;
    times.forEach((time, record) => near(x[record] * unit, time, 1e-12, place));
    if (!heldOut) assert.ok(printed.some((line) => Number(line.split("comes to ")[1]) === y.at(-1)), `${place}: ${printed}`);
  }
  assert.equal(curves.filter(({ label }) => !label.endsWith("held out")).length, new Set(rows.map((row) => row[0])).size);
  return curves;
}

appTest("on every default scene the script prints and draws what the screen has", async (app) => {
  for (const name of problemNames) {
    await app.choose("Problem", name);
    const [curves, { passes }] = [await assertSameAsScreen(app, name), await app.scenario()];
    if (passes) curves.forEach(({ x }) => near(x.at(-1), passes, 0.02, name));
  }
});

appTest("so it does for every quantity that can be plotted", async (app) => {
  const common = ["distance", "squared_distance", "objective", "gradient_norm", "min_squared_gradient", "gradient_variance", "step_size", "test_loss", "test_error", "norm", "margin", "mean_squared_gradient"];
  const cases = [...common.map((quantity) => [classes("logistic"), quantity]), [classes("softmax"), "test_loss"], [classes("softmax"), "test_error"]];
  for (const [problem, quantity] of cases) {
    await app.load(scenarioOf(problem, [lane("gd", 0.3), lane("saga", 0.1)], { view: { quantity, against: "evaluations" } }));
    await assertSameAsScreen(app, quantity);
  }
});
