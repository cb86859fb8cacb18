<!-- Written by tools/derive_settings.py from src/cladeweave/_base/settings/declarations.py. -->
<macros>
    <token name="@TREE_FORMATS@">newick,nhx,nex,phyloxml,xml,txt,zip,tar,tar.gz,tar.bz2,tgz,gz</token>
    <xml name="settings">
        <section name="conflict" title="Conflicts" expanded="true">
            <param argument="--on-conflict" type="select" label="On conflict" help="What to do with incompatible trees, where auto is coalescent for genes and else vote.">
                <option value="auto" selected="true">auto</option>
                <option value="vote">vote</option>
                <option value="ranked">ranked</option>
                <option value="fail">fail</option>
                <option value="coalescent">coalescent</option>
            </param>
            <param argument="--weights" type="data" format="tabular,csv,tsv,txt,xlsx" optional="true" label="Weights" help="Table of files or tree ids and their weights, which are otherwise 1." />
            <param argument="--clade-weights" type="select" label="Clade weights" help="What a clade's vote counts by.">
                <option value="auto" selected="true">auto</option>
                <option value="none">none</option>
                <option value="support">support</option>
                <option value="length">length</option>
            </param>
            <param argument="--quartet-weights" type="select" label="Quartet weights" help="How quartets count under coalescent, where equal is ASTRAL's score.">
                <option value="balanced" selected="true">balanced</option>
                <option value="equal">equal</option>
            </param>
            <param argument="--backbone" type="data" format="newick,nhx,nex,phyloxml,xml,txt,zip,tar,tar.gz,tar.bz2,tgz,gz" optional="true" label="Backbone" help="A tree that the result must display, and whose ages it keeps under ages." />
            <param argument="--sources" type="select" label="Sources" help="What has one vote, where auto joins the trees of a sample.">
                <option value="auto" selected="true">auto</option>
                <option value="trees">trees</option>
                <option value="files">files</option>
            </param>
        </section>
        <section name="rooting" title="Rooting" expanded="true">
            <param argument="--outgroup" type="text" optional="true" label="Outgroup" help="A+B,C roots on the group A+B, and in a tree with neither, on C.">
                <sanitizer sanitize="false" />
            </param>
            <param argument="--unrooted" type="select" label="Unrooted" help="For a tree that has no root, where auto infers one.">
                <option value="auto" selected="true">auto</option>
                <option value="error">error</option>
                <option value="skip">skip</option>
                <option value="midpoint">midpoint</option>
                <option value="as_written">as_written</option>
                <option value="infer">infer</option>
            </param>
            <param argument="--ignore-roots" type="boolean" truevalue="true" falsevalue="" checked="false" label="Ignore roots" help="Treat every tree as unrooted, however it is written or marked." />
        </section>
        <section name="support" title="Support and filters" expanded="true">
            <param argument="--min-support" type="text" optional="true" label="Min support" help="Contract edges whose support is below this percentage.">
                <sanitizer sanitize="false" />
            </param>
            <param argument="--support-field" type="text" optional="true" label="Support field" help="Which of several support values counts: a position from 1, or a name such as bootstrap.">
                <sanitizer sanitize="false" />
            </param>
            <param argument="--support-max" type="text" optional="true" label="Support max" help="The value of full support, which is otherwise 1 or 100, by the file's values.">
                <sanitizer sanitize="false" />
            </param>
            <param argument="--min-length" type="text" optional="true" label="Min length" help="Contract inner edges of at most this length, or never; for genes, it is found.">
                <sanitizer sanitize="false" />
            </param>
            <param argument="--burnin" type="text" optional="true" label="Burnin" help="Trees to drop from the start of each file that has several: a count, or a share as 25%.">
                <sanitizer sanitize="false" />
            </param>
            <param argument="--exclude" type="data" format="tabular,csv,tsv,txt,xlsx" optional="true" label="Exclude" help="Species and tree ids to leave out: a file that lists them, or names with commas between." />
            <param argument="--min-species" type="text" optional="true" label="Min species" help="Leave out trees with fewer species: a count, or a share of all species as 50%.">
                <sanitizer sanitize="false" />
            </param>
            <param argument="--outliers" type="select" label="Outliers" help="What to do with species on far too long branches, and with odd genes.">
                <option value="report" selected="true">report</option>
                <option value="drop">drop</option>
            </param>
        </section>
        <section name="labels" title="Names" expanded="true">
            <param argument="--label-pattern" type="text" optional="true" label="Label pattern" help="Regular expression whose first group is the species name.">
                <sanitizer sanitize="false" />
            </param>
            <param argument="--synonyms" type="data" format="tabular,csv,tsv,txt,xlsx" optional="true" label="Synonyms" help="Table of names and their accepted names." />
            <param argument="--exact-names" type="boolean" truevalue="true" falsevalue="" checked="false" label="Exact names" help="Compare names byte for byte." />
            <param argument="--duplicates" type="select" label="Duplicates" help="For a species in two separate places of one tree.">
                <option value="error" selected="true">error</option>
                <option value="prune">prune</option>
                <option value="paralogs">paralogs</option>
                <option value="individuals">individuals</option>
            </param>
            <param argument="--encoding" type="text" optional="true" label="Encoding" help="The code page of files that are not Unicode, which is otherwise guessed, with a warning.">
                <sanitizer sanitize="false" />
            </param>
            <param argument="--synonym-columns" type="text" optional="true" label="Synonym columns" help="The columns of synonyms, by title or position: the name in the trees, the accepted name.">
                <sanitizer sanitize="false" />
            </param>
        </section>
        <section name="taxa" title="Higher taxa, species lists and characters" expanded="true">
            <param argument="--taxonomy" type="data" format="newick,nhx,nex,phyloxml,xml,txt,zip,tar,tar.gz,tar.bz2,tgz,gz,tabular,csv,tsv,xlsx" optional="true" label="Taxonomy" help="A tree that names higher taxa, a table of lineages, or NCBI's dump; ranks last." />
            <param argument="--nested-taxa" type="boolean" truevalue="true" falsevalue="" checked="false" label="Nested taxa" help="Inner labels name taxa, and a tip may stand for one." />
            <param argument="--taxonomy-species" type="select" label="Taxonomy species" help="Keep all the species of the taxonomy, or only those used in the trees.">
                <option value="all" selected="true">all</option>
                <option value="used">used</option>
            </param>
            <param argument="--characters" type="data" format="nex,fasta,fasta.gz,phylip,tabular,csv,tsv,txt,xlsx,zip,gz" optional="true" label="Characters" help="A matrix of 0, 1 and missing; with it, trees may be left out." />
            <param argument="--species-list" type="data" format="tabular,csv,tsv,txt,xlsx" optional="true" label="Species list" help="The species that the result is to have, as a list or a table." />
            <param argument="--taxonomy-columns" type="text" optional="true" label="Taxonomy columns" help="The columns of a table of ranks, by title or position, from the highest down to the tips.">
                <sanitizer sanitize="false" />
            </param>
        </section>
        <section name="results" title="Results" expanded="true">
            <param argument="--branch-lengths" type="select" label="Branch lengths" help="The kind of lengths to give the supertree.">
                <option value="none" selected="true">none</option>
                <option value="ages">ages</option>
                <option value="distances">distances</option>
                <option value="substitutions">substitutions</option>
                <option value="coalescent">coalescent</option>
            </param>
            <param argument="--reference" type="data" format="newick,nhx,nex,phyloxml,xml,txt,zip,tar,tar.gz,tar.bz2,tgz,gz" optional="true" label="Reference" help="A tree to hold the input against, in place of the supertree." />
            <param argument="--placement" type="select" label="Placement" help="Where the parts go that the input leaves free.">
                <option value="auto" selected="true">auto</option>
                <option value="highest">highest</option>
                <option value="together">together</option>
                <option value="lowest">lowest</option>
            </param>
            <param argument="--resolutions" type="text" optional="true" label="Resolutions" help="How many random binary trees to write, each from one tree of every sample.">
                <sanitizer sanitize="false" />
            </param>
            <param argument="--seed" type="text" optional="true" label="Seed" help="The seed of the resolutions and the bootstrap.">
                <sanitizer sanitize="false" />
            </param>
            <param argument="--collapse-below" type="text" optional="true" label="Collapse below" help="Contract the result's edges whose support is below this percentage.">
                <sanitizer sanitize="false" />
            </param>
            <param argument="--figure" type="text" optional="true" label="Figure" help="How to draw the tree, as in fan or cladogram,numbers=quartets,pies=none,colours=taxa.">
                <sanitizer sanitize="false" />
            </param>
            <param argument="--groups" type="data" format="tabular,csv,tsv,txt,xlsx" optional="true" label="Groups" help="Table of species and their groups, by which the figure is coloured." />
            <param argument="--bootstrap" type="text" optional="true" label="Bootstrap" help="How many times to resample the sources and solve again.">
                <sanitizer sanitize="false" />
            </param>
        </section>
    </xml>
    <token name="@SETTINGS@"><![CDATA[
#if $conflict.on_conflict
    #silent $words.append(quote('--on-conflict=' + str($conflict.on_conflict)))
#end if
#if $rooting.outgroup
    #silent $words.append(quote('--outgroup=' + str($rooting.outgroup)))
#end if
#if $rooting.unrooted
    #silent $words.append(quote('--unrooted=' + str($rooting.unrooted)))
#end if
#if $support.min_support
    #silent $words.append(quote('--min-support=' + str($support.min_support)))
#end if
#if $labels.label_pattern
    #silent $words.append(quote('--label-pattern=' + str($labels.label_pattern)))
#end if
#if $labels.synonyms
    ln -s ${quote(str($labels.synonyms))} synonyms &&
    #silent $words.append('--synonyms=synonyms')
#end if
#if $labels.exact_names
    #silent $words.append('--exact-names')
#end if
#if $labels.duplicates
    #silent $words.append(quote('--duplicates=' + str($labels.duplicates)))
#end if
#if $taxa.taxonomy
    ln -s ${quote(str($taxa.taxonomy))} taxonomy &&
    #silent $words.append('--taxonomy=taxonomy')
#end if
#if $conflict.weights
    ln -s ${quote(str($conflict.weights))} weights &&
    #silent $words.append('--weights=weights')
#end if
#if $labels.encoding
    #silent $words.append(quote('--encoding=' + str($labels.encoding)))
#end if
#if $conflict.clade_weights
    #silent $words.append(quote('--clade-weights=' + str($conflict.clade_weights)))
#end if
#if $rooting.ignore_roots
    #silent $words.append('--ignore-roots')
#end if
#if $support.support_field
    #silent $words.append(quote('--support-field=' + str($support.support_field)))
#end if
#if $support.support_max
    #silent $words.append(quote('--support-max=' + str($support.support_max)))
#end if
#if $support.min_length
    #silent $words.append(quote('--min-length=' + str($support.min_length)))
#end if
#if $support.burnin
    #silent $words.append(quote('--burnin=' + str($support.burnin)))
#end if
#if $taxa.nested_taxa
    #silent $words.append('--nested-taxa')
#end if
#if $taxa.taxonomy_species
    #silent $words.append(quote('--taxonomy-species=' + str($taxa.taxonomy_species)))
#end if
#if $taxa.characters
    ln -s ${quote(str($taxa.characters))} characters &&
    #silent $words.append('--characters=characters')
#end if
#if $results.branch_lengths
    #silent $words.append(quote('--branch-lengths=' + str($results.branch_lengths)))
#end if
#if $results.reference
    ln -s ${quote(str($results.reference))} reference &&
    #silent $words.append('--reference=reference')
#end if
#if $results.placement
    #silent $words.append(quote('--placement=' + str($results.placement)))
#end if
#if $taxa.species_list
    ln -s ${quote(str($taxa.species_list))} species_list &&
    #silent $words.append('--species-list=species_list')
#end if
#if $results.resolutions
    #silent $words.append(quote('--resolutions=' + str($results.resolutions)))
#end if
#if $results.seed
    #silent $words.append(quote('--seed=' + str($results.seed)))
#end if
#if $conflict.quartet_weights
    #silent $words.append(quote('--quartet-weights=' + str($conflict.quartet_weights)))
#end if
#if $results.collapse_below
    #silent $words.append(quote('--collapse-below=' + str($results.collapse_below)))
#end if
#if $support.exclude
    ln -s ${quote(str($support.exclude))} exclude &&
    #silent $words.append('--exclude=exclude')
#end if
#if $support.min_species
    #silent $words.append(quote('--min-species=' + str($support.min_species)))
#end if
#if $support.outliers
    #silent $words.append(quote('--outliers=' + str($support.outliers)))
#end if
#if $labels.synonym_columns
    #silent $words.append(quote('--synonym-columns=' + str($labels.synonym_columns)))
#end if
#if $taxa.taxonomy_columns
    #silent $words.append(quote('--taxonomy-columns=' + str($taxa.taxonomy_columns)))
#end if
#if $results.figure
    #silent $words.append(quote('--figure=' + str($results.figure)))
#end if
#if $results.groups
    ln -s ${quote(str($results.groups))} groups &&
    #silent $words.append('--groups=groups')
#end if
#if $conflict.backbone
    ln -s ${quote(str($conflict.backbone))} backbone &&
    #silent $words.append('--backbone=backbone')
#end if
#if $conflict.sources
    #silent $words.append(quote('--sources=' + str($conflict.sources)))
#end if
#if $results.bootstrap
    #silent $words.append(quote('--bootstrap=' + str($results.bootstrap)))
#end if
]]></token>
</macros>
