PYTHON ?= python3

.PHONY: demo test docs notebook

demo: .venv/ready
	mkdir -p build
	.venv/bin/ringlab classify R_APX
	.venv/bin/ringlab classify R_347
	.venv/bin/ringlab plot R_347 --panel cubes --panel face --panel side -o build/r347.png
	.venv/bin/ringlab solve catalog/systems/z8-example.lin

test: .venv-test/ready
	.venv-test/bin/ruff check .
	.venv-test/bin/ruff format --check .
	.venv-test/bin/mypy
	.venv-test/bin/python -m compileall -q ringlab
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 .venv-test/bin/pytest -q -n auto --dist worksteal

docs: .venv-test/ready
	.venv-test/bin/sphinx-build -q -W --keep-going -c docs -d build/doctrees . build/site

notebook: .venv-notebook/ready
	.venv-notebook/bin/jupyter lab --ServerApp.root_dir=. --LabApp.default_url=/lab/tree/notebooks/1-tour.ipynb

.venv/ready: pyproject.toml
	$(PYTHON) -m venv .venv
	.venv/bin/pip install --quiet --editable .
	touch $@

.venv-%/ready: pyproject.toml
	$(PYTHON) -m venv .venv-$*
	.venv-$*/bin/pip install --quiet --editable '.[$*]'
	touch $@
