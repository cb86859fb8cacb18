"""The papers that the methods text may cite."""

from __future__ import annotations

from typing import NamedTuple


class Paper(NamedTuple):
    authors_and_title: str
    journal: str
    place: str


PAPERS = {
    "Aho et al. 1981": Paper(
        "Aho AV, Sagiv Y, Szymanski TG, Ullman JD (1981). Inferring a tree from lowest common "
        "ancestors with an application to the optimization of relational expressions.",
        "SIAM Journal on Computing", "10: 405-421",
    ),
    "Binet et al. 2016": Paper(
        "Binet M, Gascuel O, Scornavacca C, Douzery EJP, Pardi F (2016). Fast and accurate branch "
        "lengths estimation for phylogenomic trees.",
        "BMC Bioinformatics", "17: 23",
    ),
    "Deng & Fernández-Baca 2016": Paper(
        "Deng Y, Fernández-Baca D (2016). Fast compatibility testing for rooted phylogenetic "
        "trees.",
        "27th Annual Symposium on Combinatorial Pattern Matching", "doi:10.4230/LIPIcs.CPM.2016.12",
    ),
    "Deng & Fernández-Baca 2017": Paper(
        "Deng Y, Fernández-Baca D (2017). An efficient algorithm for testing the compatibility of "
        "phylogenies with nested taxa.",
        "Algorithms for Molecular Biology", "12: 7",
    ),
    "Liu & Yu 2011": Paper(
        "Liu L, Yu L (2011). Estimating species trees from unrooted gene trees.",
        "Systematic Biology", "60: 661-667",
    ),
    "Maddison & Knowles 2006": Paper(
        "Maddison WP, Knowles LL (2006). Inferring phylogeny despite incomplete lineage sorting.",
        "Systematic Biology", "55: 21-30",
    ),
    "Mai et al. 2017": Paper(
        "Mai U, Sayyari E, Mirarab S (2017). Minimum variance rooting of phylogenetic trees and "
        "implications for species tree reconstruction.",
        "PLoS ONE", "12: e0182238",
    ),
    "McArthur et al. 2024": Paper(
        "McArthur RN, Zehmakan AN, Charleston MA, Lin Y, Huttley G (2024). Spectral cluster "
        "supertree: fast and statistically robust merging of rooted phylogenetic trees.",
        "Frontiers in Molecular Biosciences", "11: 1432495",
    ),
    "Minh et al. 2020": Paper(
        "Minh BQ, Hahn MW, Lanfear R (2020). New methods to calculate concordance factors for "
        "phylogenomic datasets.",
        "Molecular Biology and Evolution", "37: 2727-2733",
    ),
    "Mirarab et al. 2014": Paper(
        "Mirarab S, Reaz R, Bayzid MS, Zimmermann T, Swenson MS, Warnow T (2014). ASTRAL: "
        "genome-scale coalescent-based species tree estimation.",
        "Bioinformatics", "30: i541-i548",
    ),
    "Mölder et al. 2021": Paper(
        "Mölder F et al. (2021). Sustainable data analysis with Snakemake.",
        "F1000Research", "10: 33",
    ),
    "Pe'er et al. 2004": Paper(
        "Pe'er I, Pupko T, Shamir R, Sharan R (2004). Incomplete directed perfect phylogeny.",
        "SIAM Journal on Computing", "33: 590-607",
    ),
    "Redelings & Holder 2017": Paper(
        "Redelings BD, Holder MT (2017). A supertree pipeline for summarizing phylogenetic and "
        "taxonomic information for millions of species.",
        "PeerJ", "5: e3058",
    ),
    "Redelings & Holder 2024": Paper(
        "Redelings BD, Holder MT (2024). Speeding up iterative applications of the BUILD "
        "supertree algorithm.",
        "PeerJ", "12: e16624",
    ),
    "Sayyari & Mirarab 2016": Paper(
        "Sayyari E, Mirarab S (2016). Fast coalescent-based computation of local branch support "
        "from quartet frequencies.",
        "Molecular Biology and Evolution", "33: 1654-1668",
    ),
    "Sayyari & Mirarab 2018": Paper(
        "Sayyari E, Mirarab S (2018). Testing for polytomies in phylogenetic species trees using "
        "quartet frequencies.",
        "Genes", "9: 132",
    ),
    "Semple & Steel 2000": Paper(
        "Semple C, Steel M (2000). A supertree method for rooted trees.",
        "Discrete Applied Mathematics", "105: 147-158",
    ),
    "Solís-Lemus & Ané 2016": Paper(
        "Solís-Lemus C, Ané C (2016). Inferring phylogenetic networks with maximum "
        "pseudolikelihood under incomplete lineage sorting.",
        "PLoS Genetics", "12: e1005896",
    ),
    "Tabatabaee et al. 2023": Paper(
        "Tabatabaee Y, Zhang C, Warnow T, Mirarab S (2023). Phylogenomic branch length estimation "
        "using quartets.",
        "Bioinformatics", "39: i185-i193",
    ),
    "Willson et al. 2022": Paper(
        "Willson J, Roddur MS, Liu B, Zaharias P, Warnow T (2022). DISCO: species tree inference "
        "using multicopy gene family tree decomposition.",
        "Systematic Biology", "71: 610-629",
    ),
    "Zhang & Mirarab 2022": Paper(
        "Zhang C, Mirarab S (2022). Weighting by gene tree uncertainty improves accuracy of "
        "quartet-based species trees.",
        "Molecular Biology and Evolution", "39: msac215",
    ),
    "Zhang et al. 2020": Paper(
        "Zhang C, Scornavacca C, Molloy EK, Mirarab S (2020). ASTRAL-Pro: quartet-based "
        "species-tree inference despite paralogy.",
        "Molecular Biology and Evolution", "37: 3292-3307",
    ),
}  # fmt: skip


def cited_in(text: str) -> list[Paper]:
    return [paper for citation, paper in PAPERS.items() if citation in text]
