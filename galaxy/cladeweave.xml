<tool id="cladeweave" name="cladeweave" version="0.4.0+galaxy0" profile="23.0" license="MIT">
    <description>tests trees for compatibility and builds a supertree</description>
    <macros>
        <import>settings.xml</import>
        <import>tests.xml</import>
    </macros>
    <!-- Galaxy would turn a quote in a dataset's name into __sq__. The command quotes every word. -->
    <options sanitize="false"/>
    <requirements>
        <requirement type="package" version="0.4.0">cladeweave</requirement>
    </requirements>
    <version_command>cladeweave --version</version_command>
    <command detect_errors="exit_code"><![CDATA[
#import re
#from shlex import quote
## A dataset's name becomes its trees' ids. Each has a folder of its own, so names may repeat.
#set $words = []
#for $number, $dataset in enumerate(filter(None, $trees or []), 1)
    #set $name = re.sub('[/\\x00-\\x1f]', '_', str($dataset.element_identifier)).encode()[:240].decode(errors='ignore')
    #set $path = 'inputs/%d/%s' % ($number, $name if $name.strip('.') else 'dataset')
    #silent $words.append(quote($path))
    mkdir -p inputs/$number && ln -s ${quote(str($dataset))} ${quote($path)} &&
#end for
#if not $words and not $taxa.characters
    { echo 'error: no input. Choose trees, or a matrix of characters.' >&2; exit 2; } &&
#end if
@SETTINGS@
cladeweave run ${' '.join($words)}
    --outdir results
    --cores "\${GALAXY_SLOTS:-1}"
    ]]></command>
    <inputs>
        <param name="trees" type="data" format="@TREE_FORMATS@" multiple="true" optional="true" label="Trees" help="Datasets or a collection, in order of rank. With a matrix of characters, they may be left out."/>
        <expand macro="settings"/>
    </inputs>
    <outputs>
        <data name="supertree" format="newick" from_work_dir="results/supertree.nwk" label="${tool.name} on ${on_string}: supertree"/>
        <data name="with_support" format="newick" from_work_dir="results/supertree.support.nwk" label="${tool.name} on ${on_string}: supertree with support"/>
        <data name="resolved" format="newick" from_work_dir="results/supertree.resolved.nwk" label="${tool.name} on ${on_string}: random resolutions"/>
        <data name="replicates" format="newick" from_work_dir="results/supertree.bootstrap.nwk" label="${tool.name} on ${on_string}: bootstrap trees"/>
        <data name="network" format="txt" from_work_dir="results/supertree.network.nwk" label="${tool.name} on ${on_string}: network of gene flow"/>
        <data name="forced" format="newick" from_work_dir="results/supertree.forced.nwk" label="${tool.name} on ${on_string}: forced clades"/>
        <data name="annotated" format="nex" from_work_dir="results/supertree.annotated.nex" label="${tool.name} on ${on_string}: annotated supertree"/>
        <data name="figure" format="svg" from_work_dir="results/supertree.svg" label="${tool.name} on ${on_string}: figure"/>
        <data name="report" format="html" from_work_dir="results/report.html" label="${tool.name} on ${on_string}: report"/>
        <data name="summary" format="json" from_work_dir="results/summary.json" label="${tool.name} on ${on_string}: summary"/>
        <!-- Named elements would hide the parameters of the same names from the command. -->
        <collection name="tables" type="list" label="${tool.name} on ${on_string}: tables">
            <discover_datasets pattern="(?P&lt;designation&gt;.+)\.tsv" directory="results" format="tabular"/>
        </collection>
    </outputs>
    <expand macro="tests"/>
    <help><![CDATA[
cladeweave takes trees on overlapping sets of species, as Newick, NEXUS, phyloXML or NeXML. It says
whether one tree agrees with them all, proves each conflict with a small example, and builds a
supertree from the clades that it keeps. It tells gene trees from published studies by itself.
For a tree of your own species, give a megatree as the trees and a *Species list*.

When you upload an archive of trees or NCBI's dump, set its type to zip or tar.gz. Otherwise Galaxy
may unpack it, and keep only its first file.

Read the report first. Its drawing needs scripts, which Galaxy removes unless an administrator has
put this tool on the HTML allow list; a downloaded copy always works.
    ]]></help>
    <citations>
        <citation type="doi">10.4230/LIPIcs.CPM.2016.12</citation>
    </citations>
</tool>
