name: atc4j
channels:
  - conda-forge
dependencies:
  - openjdk=17
  - maven
  - jupyterlab>=4,<5
  - nbconvert
  - fontconfig
  - fonts-conda-forge
