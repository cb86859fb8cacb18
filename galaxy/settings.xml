<!-- Written by tools/derive_settings.py from src/cladeweave/_base/settings/declarations.py. -->
<macros>
    <token name="@TREE_FORMATS@">newick,nhx,nex,phyloxml,xml,txt,zip,tar,tar.gz,tar.bz2,tgz,gz</token>
    <xml name="settings">
        <section name="conflict" title="Conflicts" expanded="true">
            <param argument="--on-conflict" type="select" label="On conflict" help="What to do with incompatible trees.">
                <option value="vote" selected="true">vote</option>
                <option value="ranked">ranked</option>
                <option value="fail">fail</option>
                <option value="coalescent">coalescent</option>
            </param>
            <param argument="--weights" type="data" format="tabular,csv,tsv,txt,xlsx" optional="true" label="Weights" help="Table of files or tree ids and their weights, which are otherwise 1." />
            <param argument="--clade-weights" type="select" label="Clade weights" help="What a clade's vote counts by.">
                <option value="none" selected="true">none</option>
                <option value="support">support</option>
                <option value="length">length</option>
            </param>
        </section>
        <section name="rooting" title="Rooting" expanded="true">
            <param argument="--outgroup" type="text" optional="true" label="Outgroup" help="A+B,C roots on the group A+B, and in a tree with neither, on C.">
                <sanitizer sanitize="false" />
            </param>
            <param argument="--unrooted" type="select" label="Unrooted" help="For a tree marked unrooted, or unmarked and without the outgroup.">
                <option value="error" selected="true">error</option>
                <option value="skip">skip</option>
                <option value="midpoint">midpoint</option>
                <option value="as_written">as_written</option>
                <option value="infer">infer</option>
            </param>
            <param argument="--ignore-roots" type="boolean" truevalue="true" falsevalue="" checked="false" label="Ignore roots" help="Treat every tree as unrooted, however it is written or marked." />
        </section>
        <section name="support" title="Support and samples" expanded="true">
            <param argument="--min-support" type="text" optional="true" label="Min support" help="Contract edges whose support is below this percentage.">
                <sanitizer sanitize="false" />
            </param>
            <param argument="--support-field" type="text" optional="true" label="Support field" help="Which of several support values counts: a position from 1, or a name such as bootstrap.">
                <sanitizer sanitize="false" />
            </param>
            <param argument="--support-max" type="text" optional="true" label="Support max" help="The value of full support, which is otherwise 1 or 100, by the file's values.">
                <sanitizer sanitize="false" />
            </param>
            <param argument="--min-length" type="text" optional="true" label="Min length" help="Contract inner edges of at most this length.">
                <sanitizer sanitize="false" />
            </param>
            <param argument="--burnin" type="text" optional="true" label="Burnin" help="Trees to drop from the start of each file that has several: a count, or a share as 25%.">
                <sanitizer sanitize="false" />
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
        </section>
        <section name="taxa" title="Higher taxa and characters" expanded="true">
            <param argument="--taxonomy" type="data" format="newick,nhx,nex,phyloxml,xml,txt,zip,tar,tar.gz,tar.bz2,tgz,gz,tabular,csv,tsv,xlsx" optional="true" label="Taxonomy" help="A tree that names higher taxa, a table of lineages, or NCBI's dump; ranks last." />
            <param argument="--nested-taxa" type="boolean" truevalue="true" falsevalue="" checked="false" label="Nested taxa" help="Inner labels name taxa, and a tip may stand for one." />
            <param argument="--taxonomy-species" type="select" label="Taxonomy species" help="Keep all the species of the taxonomy, or only those used in the trees.">
                <option value="all" selected="true">all</option>
                <option value="used">used</option>
            </param>
            <param argument="--characters" type="data" format="newick,nhx,nex,phyloxml,xml,txt,zip,tar,tar.gz,tar.bz2,tgz,gz,tabular,csv,tsv,xlsx" optional="true" label="Characters" help="A matrix of 0, 1 and missing; with it, trees may be left out." />
        </section>
        <section name="results" title="Results" expanded="true">
            <param argument="--branch-lengths" type="select" label="Branch lengths" help="The kind of lengths to fit to the supertree.">
                <option value="none" selected="true">none</option>
                <option value="ages">ages</option>
                <option value="distances">distances</option>
            </param>
            <param argument="--reference" type="data" format="newick,nhx,nex,phyloxml,xml,txt,zip,tar,tar.gz,tar.bz2,tgz,gz" optional="true" label="Reference" help="A tree to hold the input against, in place of the supertree." />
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
]]></token>
</macros>
