# SPDX-License-Identifier: GPL-2.0-or-later
"""The programs that ns-3's test.py runs, briefly: (command, whether to run, whether in valgrind).

They run two folders below the top of the tree. test.py passes over one that has not been built.
"""

cpp_examples = [
    ("bd-ris-minimal", "True", "False"),
    ("bd-ris-tracking --duration=1 --record=false", "True", "True"),
    (
        "bd-ris-design --angle=25"
        " --channel=../../contrib/bd-ris/test/data/reference/rician-8x16.csv",
        "True",
        "True",
    ),
    ("bd-ris-figures --figure=rmse --trials=5 --maxIterations=5 --plot=false", "True", "False"),
    ("bd-ris-vehicles --duration=3 --db=vehicles.db", "True", "False"),
    ("bd-ris-city --duration=0.3 --targets=20 --record=false", "True", "False"),
    ("bd-ris-coverage --step=2 --plot=false", "True", "False"),
    ("bd-ris-paths --output=paths.csv", "True", "False"),
    ("bd-ris-effects --duration=0.1", "True", "False"),
    ("bd-ris-isac --pilots=256 --duration=0.5 --plot=false", "True", "False"),
]

python_examples = []
