# tests/test_packaging.py keeps this list equal to pyproject.toml's.
name: stochfair
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - joblib>=1.4
  - matplotlib>=3.9
  - mpmath>=1.3
  - numpy>=2.0
  - pandas>=2.2
  - scipy>=1.17
  - sympy>=1.13
  - tqdm>=4.66
  - pip
  - pip:
      - -e .[dask,book,test,lab]
