# Written by tools/derive_settings.py from src/cladeweave/_base/settings/declarations.py.
$schema: https://json-schema.org/draft/2020-12/schema
description: Settings of the cladeweave workflow
type: object
additionalProperties: false
properties:
  trees:
    description: a file, folder, glob or list of them
    type: [string, array, 'null']
    items: {type: string, minLength: 1}
    minItems: 1
    minLength: 1
    default: null
    x-stage: read
    x-file: true
  outdir: {description: the path of a folder, type: string, default: results, x-stage: read}
  input_root:
    description: the path of a folder
    type: [string, 'null']
    default: null
    x-stage: read
  on_conflict:
    description: one of auto, vote, ranked, fail, coalescent
    enum: [auto, vote, ranked, fail, coalescent]
    default: auto
    x-stage: solve
  outgroup:
    description: species names, as in A+B,C
    type: [string, array, 'null']
    items: {type: string}
    default: null
    x-stage: read
  unrooted:
    description: one of auto, error, skip, midpoint, as_written, infer
    enum: [auto, error, skip, midpoint, as_written, infer]
    default: auto
    x-stage: read
  min_support:
    description: a percentage from 0 to 100
    type: [number, string]
    pattern: ^[-+0-9.eE]+%?$
    minimum: 0
    maximum: 100
    default: 0
    x-stage: read
  label_pattern:
    description: a regular expression with a group
    type: [string, 'null']
    default: null
    x-stage: read
  synonyms:
    description: the path of a table
    type: [string, 'null']
    default: null
    x-stage: read
    x-file: true
  exact_names:
    description: true or false
    type: [boolean, string]
    pattern: ^([Tt]rue|TRUE|[Ff]alse|FALSE|[Yy]es|YES|[Nn]o|NO|1|0)$
    default: false
    x-stage: read
  duplicates:
    description: one of error, prune, paralogs, individuals
    enum: [error, prune, paralogs, individuals]
    default: error
    x-stage: read
  taxonomy:
    description: the path of a tree, table or dump
    type: [string, 'null']
    default: null
    x-stage: read
    x-file: true
  weights:
    description: the path of a table
    type: [string, 'null']
    default: null
    x-stage: read
    x-file: true
  encoding:
    description: the name of a code page, such as cp1252
    type: [string, 'null']
    default: null
    x-stage: read
  clade_weights:
    description: one of auto, none, support, length
    enum: [auto, none, support, length]
    default: auto
    x-stage: read
  ignore_roots:
    description: true or false
    type: [boolean, string]
    pattern: ^([Tt]rue|TRUE|[Ff]alse|FALSE|[Yy]es|YES|[Nn]o|NO|1|0)$
    default: false
    x-stage: read
  support_field:
    description: a position from 1, or a name
    type: [integer, string, 'null']
    default: null
    x-stage: read
  support_max:
    description: a number above 0, such as 1000
    type: [number, string, 'null']
    pattern: ^[-+0-9.eE]+%?$
    minimum: 1.0e-09
    default: null
    x-stage: read
  min_length:
    description: a length of 0 or more, or never
    type: [number, string, 'null']
    pattern: ^([-+0-9.eE]+|never)$
    minimum: 0
    default: null
    x-stage: read
  burnin:
    description: a count, or a share such as 25%
    type: [integer, string]
    default: 0
    x-stage: read
  nested_taxa:
    description: true or false
    type: [boolean, string]
    pattern: ^([Tt]rue|TRUE|[Ff]alse|FALSE|[Yy]es|YES|[Nn]o|NO|1|0)$
    default: false
    x-stage: read
  taxonomy_species:
    description: one of all, used
    enum: [all, used]
    default: all
    x-stage: read
  characters:
    description: the path of a matrix
    type: [string, 'null']
    default: null
    x-stage: read
    x-file: true
  branch_lengths:
    description: one of none, ages, distances, substitutions, coalescent
    enum: [none, ages, distances, substitutions, coalescent]
    default: none
    x-stage: read
  reference:
    description: the path of a tree
    type: [string, 'null']
    default: null
    x-stage: read
    x-file: true
  placement:
    description: one of auto, highest, together, lowest
    enum: [auto, highest, together, lowest]
    default: auto
    x-stage: read
  species_list:
    description: the path of a list or table
    type: [string, 'null']
    default: null
    x-stage: read
    x-file: true
  resolutions:
    description: a whole number from 0 to 100,000
    type: [integer, string]
    maximum: 100000
    default: 0
    x-stage: merge
  seed:
    description: a whole number of 0 or more
    type: [integer, string]
    default: 1
    x-stage: merge
  quartet_weights:
    description: one of balanced, equal
    enum: [balanced, equal]
    default: balanced
    x-stage: read
  collapse_below:
    description: a percentage from 0 to 100
    type: [number, string]
    pattern: ^[-+0-9.eE]+%?$
    minimum: 0
    maximum: 100
    default: 0
    x-stage: merge
  exclude:
    description: names, or the path of a list
    type: [string, array, 'null']
    items: {type: string}
    default: null
    x-stage: read
    x-file: true
  min_species:
    description: a count, or a share such as 25%
    type: [integer, string]
    default: 0
    x-stage: read
  outliers:
    description: one of report, drop
    enum: [report, drop]
    default: report
    x-stage: read
  synonym_columns:
    description: titles or positions of columns, as in family,genus,3
    type: [string, array, 'null']
    items:
      type: [integer, string]
    default: null
    x-stage: read
  taxonomy_columns:
    description: titles or positions of columns, as in family,genus,3
    type: [string, array, 'null']
    items:
      type: [integer, string]
    default: null
    x-stage: read
  figure:
    description: words such as cladogram,pies=none
    type: [string, array, 'null']
    items: {type: string}
    default: null
    x-stage: merge
  groups:
    description: the path of a table
    type: [string, 'null']
    default: null
    x-stage: read
    x-file: true
  backbone:
    description: the path of a tree
    type: [string, 'null']
    default: null
    x-stage: read
    x-file: true
  sources:
    description: one of auto, trees, files
    enum: [auto, trees, files]
    default: auto
    x-stage: read
  bootstrap:
    description: a whole number from 0 to 100,000
    type: [integer, string]
    maximum: 100000
    default: 0
    x-stage: merge
