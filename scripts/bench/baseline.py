"""Times scikit-learn on the data that arrives as JSON on standard input."""

import json
import sys
import time
import warnings

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression, SGDClassifier

warnings.simplefilter("ignore", ConvergenceWarning)
task = json.load(sys.stdin)
rows, targets, l2 = np.array(task["rows"]), np.array(task["targets"]), task["l2"]


def measure(model: SGDClassifier | LogisticRegression) -> dict[str, object]:
    times = []
    for _ in range(task["repeats"]):
        started = time.perf_counter()
        model.fit(rows, targets)
        times.append(1000 * (time.perf_counter() - started))
    if np.max(model.n_iter_) != task["passes"]:
        raise RuntimeError("scikit-learn stopped early")
    x = model.coef_[0]
    return {"times": times, "value": np.logaddexp(0, -targets * (rows @ x)).mean() + l2 / 2 * x @ x}


shared = {"max_iter": task["passes"], "fit_intercept": False, "random_state": 0}
sgd = SGDClassifier(loss="log_loss", alpha=l2, learning_rate="constant", eta0=task["size"], tol=None, **shared)
saga = LogisticRegression(solver="saga", C=1 / (l2 * len(rows)), tol=0, **shared)
json.dump({"sgd": measure(sgd), "saga": measure(saga)}, sys.stdout)
