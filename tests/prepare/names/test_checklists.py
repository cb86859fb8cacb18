"""A checklist gives the same names as `synonyms` and as `taxonomy`."""

# ruff: noqa: E501
import pytest

import cladeweave
from cladeweave._base.layout import files_behind

TREE = "((Felis_concolor,Felis_catus),Canis_lupus);"
RENAMED = "(Canis_lupus,(Felis_catus,Puma_concolor));"
CHECKLISTS = {
    "Darwin Core": """taxonID,acceptedNameUsageID,scientificName,family,genus
1,,Felis catus L.,Felidae,Felis
2,,"Puma concolor (L., 1771)",Felidae,Puma
3,4,Felis concolor L.,Felidae,Felis
4,2,Panthera concolor (L.),Felidae,Panthera
5,,Canis lupus L.,Canidae,Canis
""",
    "GBIF": """taxonKey,scientificName,acceptedTaxonKey,acceptedScientificName,taxonRank,taxonomicStatus,family,genus,species
1,Felis catus L.,1,Felis catus L.,SPECIES,ACCEPTED,Felidae,Felis,Felis catus
3,Felis concolor L.,2,Puma concolor (L.),SPECIES,SYNONYM,Felidae,Puma,Puma concolor
5,Canis lupus L.,5,Canis lupus L.,SPECIES,DOUBTFUL,Canidae,Canis,Canis lupus
""",
    "rgbif": """usageKey,acceptedUsageKey,scientificName,canonicalName,rank,status,matchType,family,genus,species,verbatim_name,verbatim_family
1,NA,Felis catus L.,Felis catus,SPECIES,ACCEPTED,EXACT,Felidae,Felis,Felis catus,Felis catus
3,2,Felis concolour L.,Felis concolour,SPECIES,SYNONYM,FUZZY,Felidae,Puma,Puma concolor,Felis concolor,Felidae
5,NA,Canis lupus L.,Canis lupus,SPECIES,ACCEPTED,EXACT,Canidae,Canis,Canis lupus,Canis lupus
6,NA,Canis L.,Canis,GENUS,ACCEPTED,HIGHERRANK,Canidae,Canis,NA,Canis lupus
""",
    "worrms": """AphiaID,scientificname,authority,status,rank,valid_AphiaID,valid_name,valid_authority,parentNameUsageID,family,genus
1,Felis catus,L.,accepted,Species,1,Felis catus,L.,9,Felidae,Felis
3,Felis concolor,L.,superseded combination,Species,2,Puma concolor,(L.),9,Felidae,Felis
5,Canis lupus,L.,nomen dubium,Species,5,Canis lupus,L.,8,Canidae,Canis
""",
    "WoRMS": """ScientificName,AphiaID,Match type,Taxon status,ScientificName,AphiaID_accepted,ScientificName_accepted,Family,Genus,Species
Felis catus,1,exact,accepted,Felis catus,1,Felis catus,Felidae,Felis,catus
Felis concolor,3,near_1,unaccepted,Felis concolour,2,Puma concolor,Felidae,Felis,concolour
Canis lupus,5,exact,accepted,Canis lupus,5,Canis lupus,Canidae,Canis,lupus
""",
    "WCVP": """plant_name_id|ipni_id|taxon_rank|taxon_status|family|genus|species|taxon_name|taxon_authors|accepted_plant_name_id|basionym_plant_name_id|homotypic_synonym|parent_plant_name_id
1|1-1|Species|Accepted|Felidae|Felis|catus|Felis catus|L.|1|||9
2|2-1|Species|Accepted|Felidae|Puma|concolor|Puma concolor|(L.) J.|2|3||7
3|3-1|Species|Synonym|Felidae|Felis|concolor|Felis concolor|L.|2||T|
4|4-1|Species|Illegitimate|Felidae|Felis|catus|Felis catus|Mill.|2|||
6|6-1|Species|Misapplied|Felidae|Felis|concolor|Felis concolor|auct.|1|||
5|5-1|Species|Unplaced|Canidae|Canis|lupus|Canis lupus|L.||||
""",
    "Catalogue of Life": """col:ID,col:parentID,col:status,col:rank,col:scientificName,col:family,col:genus
A,X,accepted,species,Felis catus,Felidae,Felis
B,Y,accepted,species,Puma concolor,Felidae,Puma
C,B,synonym,species,Felis concolor,,
D,Z,provisionally accepted,species,Canis lupus,Canidae,Canis
""",
}


@pytest.mark.parametrize("setting", ["synonyms", "taxonomy"])
@pytest.mark.parametrize("kind", CHECKLISTS)
def test_layouts(kind, setting):
    result = cladeweave.supertree(TREE, **{setting: CHECKLISTS[kind]})
    assert result.newick.replace("Felidae", "") == RENAMED
    assert not result.warnings


@pytest.mark.parametrize("setting", ["synonyms", "taxonomy"])
def test_a_synonym_of_two_species_is_not_renamed(setting):
    table = CHECKLISTS["Darwin Core"] + "6,1,Felis concolor L.,Felidae,Felis\n"
    result = cladeweave.supertree(TREE, **{setting: table})
    assert "Felis_concolor" in result.newick
    assert "Felis_concolor (Felis catus or Puma concolor)" in " ".join(result.warnings)


def test_a_sample_sheet_with_a_checklist_s_columns_is_a_mapping():
    table = "sample,scientificName,taxonID,acceptedNameUsageID\ns1,Aus bus,1,1\ns2,Aus cus,2,2\n"
    assert cladeweave.supertree("(s1,s2);", synonyms=table).newick == "(Aus_bus,Aus_cus);"


@pytest.fixture
def open_tree(files):
    def write(name, *rows):
        files(f"ott/{name}", "".join(row.replace("|", "\t|\t") + "\t|\t\n" for row in rows))

    write(
        "taxonomy.tsv", "uid|parent_uid|name|rank|sourceinfo|uniqname|flags", "1||Felidae|family|||",
        "2|1|Felis catus|species|||", "3|1|Puma concolor|species|||sibling_higher",
        "4|1|Felis sp. 9|species|||not_otu", "5||Canis lupus|species|||hidden",
    )  # fmt: skip
    write("synonyms.tsv", "name|uid|type", "Felis concolor|3|", "Felis catus|3|synonym")
    files("ott/forwards.tsv", "id\treplacement\n70\t71\n71\t3\n")


@pytest.mark.usefixtures("open_tree")
def test_open_tree():
    assert cladeweave.supertree(TREE, synonyms="ott/synonyms.tsv").newick == RENAMED
    named = cladeweave.supertree(TREE, taxonomy="ott/taxonomy.tsv").newick
    assert named == "(Canis_lupus,(Felis_catus,Puma_concolor)Felidae);"
    by_id = cladeweave.supertree("(ott70,Cat_ott2,ott5,mrcaott9ott2);", taxonomy="ott/taxonomy.tsv")
    assert "(Cat_ott2,ott70)Felidae" in by_id.newick
    assert {"ott/forwards.tsv", "ott/synonyms.tsv"} <= set(files_behind("ott/taxonomy.tsv"))
