# The package is compiled from ${CLADEWEAVE_SOURCE}, which the workflow sets to its own checkout
# unless you have set it. A relative path would not do: Snakemake copies this file before using it.
# cladeweave 0.4.0 (Snakemake rebuilds the environment when this file changes)
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python =3.11
  - c-compiler =1
  - pip >=24
  - pip:
      - biopython==1.88
      - chardet==7.8.0
      - jinja2==3.1.6
      - numpy==2.4.6
      - openpyxl==3.1.5
      - pygments==2.21.0
      - scipy==1.17.1
      - snakemake==9.27.2
      - threadpoolctl==3.8.0
      - cladeweave @ ${CLADEWEAVE_SOURCE}
