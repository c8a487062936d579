"""Print the lowest version that setup.cfg allows of each package that users install.

The output is a requirements file for pip.
"""

import configparser

config = configparser.ConfigParser()
config.read("setup.cfg")
extras = config["options.extras_require"]
declared = [
    *config["options"]["install_requires"].split(),
    *extras["matplotlib"].split(),
    *extras["pygraphviz"].split(),
]
for requirement in declared:
    name, lowest = requirement.split(">=")
    print(f"{name}=={lowest}")
