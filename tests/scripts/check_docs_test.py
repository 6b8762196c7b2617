"""scripts/check-docs passes a true manual, and fails each kind of false one."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / "scripts/check-docs"

PROJECT = {
    "upres": '#!/bin/sh\n[ "$1" = demo ] && mkdir demo && touch demo/colour.png\n',
    "scripts/test": "#!/bin/sh\nexit 1\n",
    "main.cpp": "int main() {\n    first();\n    second();\n    third();\n}\n",
    "docs/page.md": "# A page\n\n## Grids, `holes`\n",
}

TRUE_MANUAL = """
<!-- from: main.cpp -->
```cpp
first();
second();
```
```sh
scripts/test
cp demo/colour.png \\
    copy.png
```
```sh
test -f copy.png
```
```text
[no link](nowhere.md)
```
[page](docs/page.md#grids-holes) [web](https://example.com) `table[i](x)`
"""

FALSE_MANUALS = {
    "```cpp\nfirst();\n```": "must follow",
    "<!-- from: gone.cpp -->\n```cpp\nfirst();\n```": "gone.cpp is no source file",
    "<!-- from: main.cpp -->\n```cpp\nfirst();\nthird();\n```": "parts from main.cpp at: third();",
    "<!-- from: main.cpp -->\n```cpp\nrst();\n```": "parts from",
    "```bash\nfalse\n```": "goes unchecked",
    "```sh\ntrue": "never closed",
    "```sh\nupres nonsense\ntrue\n```": "exited with 1",
    "```sh\nscripts/gone\n```": "scripts/gone is no program",
    "![picture](docs/gone.png)": "no file",
    '<img src="gone.png">': "no file",
    "[page](docs/page.md#gone)": "no heading",
}


def check_docs(readme: str) -> "subprocess.CompletedProcess[str]":
    with tempfile.TemporaryDirectory() as folder:
        for name, text in {**PROJECT, "README.md": readme}.items():
            path = Path(folder, name)
            path.parent.mkdir(exist_ok=True)
            path.write_text(text)
            path.chmod(0o755)
        return subprocess.run([sys.executable, SCRIPT, Path(folder, "upres"), "--root", folder],
                              capture_output=True, text=True)


class CheckDocs(unittest.TestCase):
    def test_true_manual_passes(self) -> None:
        done = check_docs(TRUE_MANUAL)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def test_false_manuals_fail(self) -> None:
        for readme, message in FALSE_MANUALS.items():
            with self.subTest(readme):
                done = check_docs(readme)
                self.assertEqual(done.returncode, 1)
                self.assertIn(message, done.stdout)


if __name__ == "__main__":
    unittest.main()
