-- Installs or upgrades OntoMinD, in one transaction. Run it as the owner of the database:
--
--     psql -d DATABASE -f db/install.sql

\set ON_ERROR_STOP on
\set QUIET on

BEGIN;
SET LOCAL client_encoding = 'UTF8';

\ir schema/preflight.sql
\ir migrations/clear.sql
\ir schema/inventory.sql
\ir migrations/2_before.sql
\ir schema/catalog.sql
\ir schema/mappings.sql
\ir schema/rules.sql
\ir schema/reasoner.sql
\ir schema/types.sql

\ir procedures/private/base/support/constants.sql
\ir procedures/private/base/support/sets.sql
\ir procedures/private/base/support/bulk.sql
\ir procedures/private/base/support/statistics.sql
\ir procedures/private/base/support/messages.sql
\ir procedures/private/base/support/lookups.sql
\ir procedures/private/base/support/rights.sql
\ir procedures/private/base/support/opening.sql
\ir procedures/private/base/names/iris.sql
\ir procedures/private/base/names/entities.sql
\ir procedures/private/base/names/individuals.sql
\ir procedures/private/language/syntax/grammar.sql
\ir procedures/private/language/regex/classes.sql
\ir procedures/private/language/regex/bounds.sql
\ir procedures/private/language/regex/translate.sql
\ir procedures/private/language/literals/values.sql
\ir procedures/private/language/literals/ranges.sql
\ir procedures/private/language/literals/arguments.sql
\ir procedures/private/language/literals/store.sql
\ir procedures/private/language/syntax/parser.sql
\ir procedures/private/language/syntax/resolve.sql
\ir procedures/private/language/syntax/printer.sql
\ir procedures/private/language/syntax/inclusions.sql
\ir procedures/private/language/syntax/wording.sql

\ir procedures/private/reasoner/normalise/terms.sql
\ir procedures/private/reasoner/normalise/conditions.sql
\ir procedures/private/reasoner/normalise/conclusions.sql
\ir procedures/private/reasoner/normalise/classes.sql
\ir procedures/private/reasoner/normalise/axioms.sql
\ir procedures/private/reasoner/normalise/paths.sql
\ir procedures/private/reasoner/normalise/single_values.sql
\ir procedures/private/reasoner/normalise/narrowed_values.sql
\ir procedures/private/reasoner/normalise/compiled.sql
\ir procedures/private/reasoner/explain/goals.sql
\ir procedures/private/reasoner/rules/subclass.sql
\ir procedures/private/reasoner/rules/existential.sql
\ir procedures/private/reasoner/rules/witness.sql
\ir procedures/private/reasoner/rules/value.sql
\ir procedures/private/reasoner/rules/self_test.sql
\ir procedures/private/reasoner/rules/data_test.sql
\ir procedures/private/reasoner/rules/data_witness.sql
\ir procedures/private/reasoner/rules/subproperty.sql
\ir procedures/private/reasoner/rules/chain.sql
\ir procedures/private/reasoner/rules/disjoint_roles.sql
\ir procedures/private/reasoner/rules/at_most_one.sql
\ir procedures/private/reasoner/rules/at_most_one_value.sql
\ir procedures/private/reasoner/rules/key.sql
\ir procedures/private/reasoner/rules/member.sql
\ir procedures/private/reasoner/rules/nominal.sql
\ir procedures/private/reasoner/rules/tell.sql
\ir procedures/private/reasoner/rules/global.sql
\ir procedures/private/reasoner/rules/same.sql
\ir procedures/private/reasoner/contexts/saturate.sql
\ir procedures/private/reasoner/contexts/refresh.sql
\ir procedures/private/reasoner/contexts/readonly.sql
\ir procedures/private/reasoner/facts/forward.sql
\ir procedures/private/reasoner/facts/backward.sql
\ir procedures/private/reasoner/facts/nodes.sql
\ir procedures/private/reasoner/facts/infer.sql
\ir procedures/private/reasoner/facts/merge.sql
\ir procedures/private/reasoner/facts/groups.sql
\ir procedures/private/reasoner/facts/overdelete.sql
\ir procedures/private/reasoner/facts/withdraw.sql
\ir procedures/private/reasoner/explain/inferences.sql
\ir procedures/private/reasoner/explain/search.sql
\ir procedures/private/reasoner/explain/statements.sql
\ir procedures/private/reasoner/explain/proofs.sql
\ir procedures/private/reasoner/explain/refusals.sql
\ir procedures/private/reasoner/explain/notices.sql

\ir procedures/private/tables/storage/tables.sql
\ir procedures/private/tables/storage/views.sql
\ir procedures/private/tables/storage/axioms.sql
\ir procedures/private/tables/storage/knowledge_bases.sql
\ir procedures/private/tables/publish/flags.sql
\ir procedures/private/tables/publish/echoes.sql
\ir procedures/private/tables/publish/write.sql
\ir procedures/private/services/changes/one_fact_ends.sql
\ir procedures/private/services/changes/one_fact.sql
\ir procedures/private/services/changes/assertions.sql
\ir procedures/private/services/changes/facts.sql
\ir procedures/private/services/changes/fact_calls.sql
\ir procedures/private/services/changes/axioms.sql
\ir procedures/private/services/changes/axiom_calls.sql
\ir procedures/private/services/changes/names.sql
\ir procedures/private/services/changes/delete_names.sql
\ir procedures/private/services/entailment/hierarchy.sql
\ir procedures/private/services/entailment/cases.sql
\ir procedures/private/services/entailment/suppose.sql
\ir procedures/private/services/entailment/entailment.sql
\ir procedures/private/services/entailment/caveats.sql
\ir procedures/private/services/conjunctive/parser.sql
\ir procedures/private/services/conjunctive/model.sql
\ir procedures/private/services/conjunctive/matching.sql
\ir procedures/private/services/conjunctive/starts.sql
\ir procedures/private/services/conjunctive/sql.sql
\ir procedures/private/services/conjunctive/branches.sql
\ir procedures/private/services/conjunctive/answers.sql
\ir procedures/private/features/sparql/terms.sql
\ir procedures/private/features/sparql/numbers.sql
\ir procedures/private/features/sparql/moments.sql
\ir procedures/private/features/sparql/comparisons.sql
\ir procedures/private/features/sparql/strings.sql
\ir procedures/private/features/sparql/replace.sql
\ir procedures/private/features/sparql/sha1.sql
\ir procedures/private/features/sparql/mapping.sql
\ir procedures/private/features/sparql/stated.sql
\ir procedures/private/features/sparql/entailed.sql
\ir procedures/private/features/sparql/triples.sql
\ir procedures/private/features/sparql/nodes.sql
\ir procedures/private/features/sparql/catalog.sql
\ir procedures/private/features/sparql/update_triples.sql
\ir procedures/private/features/sparql/update_axioms.sql
\ir procedures/private/features/sparql/update.sql
\ir procedures/private/features/python/layer.sql
\ir procedures/private/features/views/definition.sql
\ir procedures/private/features/health/recompute.sql
\ir procedures/private/features/load/background.sql
\ir procedures/private/features/load/staging.sql
\ir procedures/private/features/load/cells.sql
\ir procedures/private/features/load/sources.sql
\ir procedures/private/features/load/fill.sql
\ir procedures/private/features/load/facts.sql
\ir procedures/private/features/load/finish.sql
\ir procedures/private/features/export/stated.sql
\ir procedures/private/features/export/inferred.sql
\ir procedures/private/features/export/declarations.sql
\ir procedures/private/features/export/entries.sql
\ir procedures/private/tables/rights/tables.sql
\ir procedures/private/tables/rights/shared.sql
\ir procedures/private/tables/rights/arguments.sql
\ir procedures/private/features/mappings/state.sql
\ir procedures/private/features/mappings/check.sql
\ir procedures/private/features/mappings/note.sql
\ir procedures/private/features/mappings/generate.sql
\ir procedures/private/features/mappings/scan.sql
\ir procedures/private/features/mappings/apply.sql
\ir procedures/private/features/mappings/calls.sql
\ir triggers/fact_tables.sql
\ir triggers/mapped_tables.sql
\ir schema/search.sql

\ir procedures/ontomind/constructors.sql
\ir procedures/ontomind/documents.sql
\ir procedures/ontomind/health.sql
\ir procedures/ontomind/knowledge_bases.sql
\ir procedures/ontomind/mappings.sql
\ir procedures/ontomind/names.sql
\ir procedures/ontomind/rights.sql
\ir procedures/ontomind/search.sql
\ir procedures/ontomind/sources.sql
\ir procedures/tbox_add/axioms.sql
\ir procedures/tbox_add/names.sql
\ir procedures/tbox_del/axioms.sql
\ir procedures/tbox_del/names.sql
\ir procedures/tbox_qry/axioms.sql
\ir procedures/tbox_qry/classes.sql
\ir procedures/tbox_qry/listing.sql
\ir procedures/tbox_qry/properties.sql
\ir procedures/abox_add/class_facts.sql
\ir procedures/abox_add/property_facts.sql
\ir procedures/abox_del/class_facts.sql
\ir procedures/abox_del/individuals.sql
\ir procedures/abox_del/property_facts.sql
\ir procedures/abox_qry/explain.sql
\ir procedures/abox_qry/facts.sql
\ir procedures/abox_qry/queries.sql
\ir procedures/abox_qry/sparql.sql

\ir schema/privileges.sql
\ir migrations/2_after.sql
\ir schema/first_use.sql

COMMIT;

\echo OntoMinD is installed.
