PYTHON ?= python3

.PHONY: demo test notebook

demo: .venv/ready
	mkdir -p build
	.venv/bin/ringlab classify R_APX
	.venv/bin/ringlab classify R_347
	.venv/bin/ringlab plot R_347 -o build/r347.png
	.venv/bin/ringlab solve catalog/systems/z8-example.lin

test: .venv-test/ready
	.venv-test/bin/ruff check .
	.venv-test/bin/ruff format --check .
	.venv-test/bin/mypy
	.venv-test/bin/pytest -q -n auto

notebook: .venv-notebook/ready
	.venv-notebook/bin/jupyter lab notebooks

.venv/ready: pyproject.toml
	$(PYTHON) -m venv .venv
	.venv/bin/pip install --quiet --editable .
	touch $@

.venv-%/ready: pyproject.toml
	$(PYTHON) -m venv .venv-$*
	.venv-$*/bin/pip install --quiet --editable '.[$*]'
	touch $@
