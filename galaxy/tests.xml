<macros>
    <xml name="tests">
        <tests>
            <!-- Several datasets, and every output -->
            <test expect_num_outputs="11">
                <param name="trees" value="first.nwk,second.nwk" ftype="newick"/>
                <output name="supertree">
                    <assert_contents>
                        <has_text text="(((Chimp,Human),Gorilla),Macaque);"/>
                    </assert_contents>
                </output>
                <output name="forced">
                    <assert_contents>
                        <has_text text="(((Chimp,Human),Gorilla),Macaque);"/>
                    </assert_contents>
                </output>
                <output name="annotated">
                    <assert_contents>
                        <has_text text="#NEXUS"/>
                    </assert_contents>
                </output>
                <output name="figure">
                    <assert_contents>
                        <has_text text="Macaque"/>
                    </assert_contents>
                </output>
                <output name="report">
                    <assert_contents>
                        <has_text text="The 2 trees are compatible"/>
                    </assert_contents>
                </output>
                <output name="summary">
                    <assert_contents>
                        <has_text text='"compatible": true'/>
                    </assert_contents>
                </output>
                <output_collection name="tables" type="list" count="11">
                    <element name="names">
                        <assert_contents>
                            <has_text text="relation"/>
                        </assert_contents>
                    </element>
                    <element name="species">
                        <assert_contents>
                            <has_text text="instability"/>
                        </assert_contents>
                    </element>
                    <element name="trees">
                        <assert_contents>
                            <has_text text="second.nwk:1"/>
                        </assert_contents>
                    </element>
                </output_collection>
            </test>
            <!-- The order of the datasets is their rank -->
            <test expect_num_outputs="11">
                <param name="trees" value="rival.nwk,first.nwk" ftype="newick"/>
                <param name="conflict|on_conflict" value="ranked"/>
                <output name="supertree">
                    <assert_contents>
                        <has_text text="(Chimp,(Gorilla,Human));"/>
                    </assert_contents>
                </output>
            </test>
            <!-- A conflict under fail -->
            <test expect_failure="true" expect_exit_code="1">
                <param name="trees" value="first.nwk,rival.nwk" ftype="newick"/>
                <param name="conflict|on_conflict" value="fail"/>
                <assert_stderr>
                    <has_text text="first.nwk:1 puts Human closer to Chimp than to Gorilla"/>
                </assert_stderr>
            </test>
            <!-- Unrooted gene trees -->
            <test expect_num_outputs="11">
                <param name="trees" value="genes.nwk" ftype="newick"/>
                <param name="conflict|on_conflict" value="coalescent"/>
                <param name="rooting|outgroup" value="Lemur"/>
                <output name="supertree">
                    <assert_contents>
                        <has_text text="((((Chimp,Human),Gorilla),Macaque),Lemur);"/>
                    </assert_contents>
                </output>
            </test>
            <!-- Text with quotes and backslashes, and a number -->
            <test expect_num_outputs="11">
                <param name="trees" value="samples.nwk" ftype="newick"/>
                <param name="rooting|outgroup" value="O'Hara"/>
                <param name="labels|label_pattern" value="^(.+)_\d$"/>
                <param name="support|min_support" value="50"/>
                <output name="supertree">
                    <assert_contents>
                        <has_text text="((Chimp,Gorilla,Human),'O''Hara');"/>
                    </assert_contents>
                </output>
            </test>
            <!-- An archive of trees, and a workbook -->
            <test expect_num_outputs="11">
                <param name="trees" value="studies.zip" ftype="zip"/>
                <param name="labels|synonyms" value="synonyms.xlsx" ftype="xlsx"/>
                <output name="supertree">
                    <assert_contents>
                        <has_text text="((Gorilla,(Human,Pan)),Macaque);"/>
                    </assert_contents>
                </output>
            </test>
            <!-- Nested taxa -->
            <test expect_num_outputs="11">
                <param name="trees" value="families.nwk" ftype="newick"/>
                <param name="taxa|nested_taxa" value="true"/>
                <output name="supertree">
                    <assert_contents>
                        <has_text text="((Felis,Lynx),Panthera)Felidae"/>
                    </assert_contents>
                </output>
            </test>
            <!-- Ages, and a table of lineages -->
            <test expect_num_outputs="11">
                <param name="trees" value="dated.nwk" ftype="newick"/>
                <param name="results|branch_lengths" value="ages"/>
                <param name="taxa|taxonomy" value="lineages.csv" ftype="csv"/>
                <param name="taxa|taxonomy_species" value="used"/>
                <output name="supertree">
                    <assert_contents>
                        <has_text text="(Chimp:6,Human:6):3"/>
                    </assert_contents>
                </output>
            </test>
            <!-- Characters without trees -->
            <test expect_num_outputs="11">
                <param name="taxa|characters" value="characters.csv" ftype="csv"/>
                <output name="supertree">
                    <assert_contents>
                        <has_text text="(((A,B),C),D);"/>
                    </assert_contents>
                </output>
            </test>
            <test expect_num_outputs="11">
                <param name="taxa|characters" value="characters.fasta" ftype="fasta"/>
                <output name="supertree">
                    <assert_contents>
                        <has_text text="(((A,B),C),D);"/>
                    </assert_contents>
                </output>
            </test>
            <test expect_num_outputs="11">
                <param name="taxa|characters" value="characters.phy" ftype="phylip"/>
                <output name="supertree">
                    <assert_contents>
                        <has_text text="(((A,B),C),D);"/>
                    </assert_contents>
                </output>
            </test>
            <!-- A reference tree -->
            <test expect_num_outputs="11">
                <param name="trees" value="first.nwk" ftype="newick"/>
                <param name="results|reference" value="rival.nwk" ftype="newick"/>
                <output name="supertree">
                    <assert_contents>
                        <has_text text="(Chimp,"/>
                    </assert_contents>
                </output>
                <output name="summary">
                    <assert_contents>
                        <has_text text='"role": "reference"'/>
                    </assert_contents>
                </output>
            </test>
            <!-- A list of species, with colours -->
            <test expect_num_outputs="11">
                <param name="trees" value="megatree.nwk" ftype="newick"/>
                <param name="taxa|species_list" value="list.csv" ftype="csv"/>
                <param name="results|branch_lengths" value="ages"/>
                <param name="results|placement" value="lowest"/>
                <param name="results|groups" value="list.csv" ftype="csv"/>
                <param name="results|figure" value="cladogram"/>
                <output name="supertree">
                    <assert_contents>
                        <has_text text="Quercus_ilex:10"/>
                        <not_has_text text="Pinus"/>
                    </assert_contents>
                </output>
                <output name="figure">
                    <assert_contents>
                        <has_text text="Fagaceae"/>
                    </assert_contents>
                </output>
            </test>
            <!-- Filters and support -->
            <test expect_num_outputs="11">
                <param name="trees" value="megatree.nwk" ftype="newick"/>
                <param name="conflict|on_conflict" value="coalescent"/>
                <param name="conflict|quartet_weights" value="equal"/>
                <param name="support|exclude" value="unwanted.txt" ftype="txt"/>
                <param name="support|min_species" value="50%"/>
                <param name="support|outliers" value="drop"/>
                <param name="results|collapse_below" value="50"/>
                <output name="supertree">
                    <assert_contents>
                        <has_text text="(Quercus_robur,Quercus_rubra)"/>
                    </assert_contents>
                </output>
                <output name="with_support">
                    <assert_contents>
                        <has_text text="Quercus_rubra)0.666667"/>
                        <not_has_text text="Pinus"/>
                    </assert_contents>
                </output>
            </test>
            <!-- Sources, and their bootstrap -->
            <test expect_num_outputs="11">
                <param name="trees" value="first.nwk,second.nwk" ftype="newick"/>
                <param name="conflict|sources" value="files"/>
                <param name="results|bootstrap" value="3"/>
                <output name="supertree">
                    <assert_contents>
                        <has_text text="(((Chimp,Human)"/>
                    </assert_contents>
                </output>
                <output name="replicates">
                    <assert_contents>
                        <has_n_lines n="3"/>
                    </assert_contents>
                </output>
            </test>
            <!-- A backbone outranks the trees -->
            <test expect_num_outputs="11">
                <param name="trees" value="first.nwk" ftype="newick"/>
                <param name="conflict|backbone" value="rival.nwk" ftype="newick"/>
                <output name="supertree">
                    <assert_contents>
                        <has_text text="(Chimp,(Gorilla,Human));"/>
                    </assert_contents>
                </output>
            </test>
            <!-- Bad input -->
            <test expect_failure="true" expect_exit_code="2">
                <param name="trees" value="cut.nwk" ftype="newick"/>
                <assert_stderr>
                    <has_text text="cut.nwk, tree 1, line"/>
                </assert_stderr>
            </test>
            <!-- No input -->
            <test expect_failure="true" expect_exit_code="2">
                <assert_stderr>
                    <has_text text="Choose trees, or a matrix of characters."/>
                </assert_stderr>
            </test>
        </tests>
    </xml>
</macros>
