"""Running a chapter in Colab or Binder, which both need the address of the repository in `_config.yml`."""

import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

import nbformat
import yaml
from nbformat import NotebookNode

from piperel.runner import RunError

# What a chapter imports, but for IPython. The package's other requirements serve its command, and would replace the
# IPython and ipykernel that Colab's own shell is built on. pip leaves alone whichever of these is new enough.
_CHAPTERS_NEED = (
    "charset-normalizer>=3.3 matplotlib>=3.9 numpy>=2 olefile>=0.47 pandas>=2.2.2",
    "pillow>=10 python-calamine>=0.3 pyyaml>=6 scipy>=1.15 seaborn>=0.13",
)


@dataclass(frozen=True)
class Repository:
    url: str
    branch: str

    @classmethod
    def of_book(cls, folder: Path) -> "Repository | None":
        """None, if the book in this folder names no repository."""
        given = yaml.safe_load((folder / "_config.yml").read_text("utf-8")).get("repository") or {}
        if not isinstance(given, dict):
            raise RunError(f"_config.yml: give the repository's address under it, as `url:`; got {given!r}")
        if not given.get("url"):
            return None
        url = str(given["url"]).rstrip("/").removesuffix(".git")
        branch = str(given.get("branch") or "main")
        # Both go into a link, and into a line that a reader will run.
        parts = "{2}" if url.startswith("https://github.com/") else "+"
        if not re.fullmatch(rf"https://[\w.-]+(:\d+)?(/[\w.~-]+){parts}", url, re.ASCII):
            raise RunError(
                f"_config.yml: the repository's url must read https://HOST/OWNER/NAME; got {url!r}"
            )
        if not re.fullmatch(r"\w[\w./-]*", branch, re.ASCII):
            raise RunError(f"_config.yml: a branch has letters, digits and . / _ - only; got {branch!r}")
        return cls(url, branch)

    def buttons(self, chapter: str) -> dict[str, str]:
        """Each label with its address. Colab opens notebooks from GitHub alone."""
        path, branch = f"notebooks/{chapter}.ipynb", quote(self.branch, safe="")
        on_github = re.fullmatch(r"https://github\.com/([^/]+/[^/]+)", self.url)
        provider = f"gh/{on_github[1]}" if on_github else f"git/{quote(self.url, safe='')}"
        binder = {"Open in Binder": f"https://mybinder.org/v2/{provider}/{branch}?urlpath=lab/tree/{path}"}
        if not on_github:
            return binder
        colab = f"https://colab.research.google.com/github/{on_github[1]}/blob/{branch}/{path}"
        return {"Open in Colab": colab, **binder}

    def install_cell(self) -> NotebookNode:
        source = (
            "# Installs the book's package if it is missing, as in Colab.\n"
            "import importlib.util\n"
            "import subprocess\n"
            "import sys\n\n"
            'if importlib.util.find_spec("piperel") is None:\n'
            '    pip = [sys.executable, "-m", "pip", "install", "--quiet"]\n'
            f'    needed = "{_CHAPTERS_NEED[0]}".split()\n'
            f'    needed += "{_CHAPTERS_NEED[1]}".split()\n'
            "    subprocess.run([*pip, *needed], check=True)\n"
            f'    address = "git+{self.url}.git@{self.branch}"\n'
            '    subprocess.run([*pip, "--no-deps", address], check=True)  # which keeps Colab\'s own Jupyter\n'
            "    importlib.invalidate_caches()"
        )
        return nbformat.v4.new_code_cell(source, id="install", metadata={"tags": ["install"]})
