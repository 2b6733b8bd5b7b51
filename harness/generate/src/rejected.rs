//! Queries that must be rejected: valid clauses, then an ending with exactly one static error.

use cydiff_model::{
    Feature, RepeatedRelationship, RepeatedRelationshipList, StandalonePaging, UnaliasedWith,
};

use crate::builder::Builder;
use crate::types::*;

/// An ending, and the features that it needs besides its error. `<n>` stands for a bound node,
/// `<r>` for a bound relationship, `<x>` for a new name and `<e>` for a valid integer expression.
type Ending = (&'static str, &'static [Feature]);

const ENDINGS: &[Ending] = {
    use Feature::*;
    &[
        // Scope
        ("RETURN <x>", &[]),
        ("MATCH (<n>) WHERE <x> = <e> RETURN <n>", &[]),
        ("WITH <e> AS <x> RETURN <n>", &[With]),
        ("RETURN DISTINCT <e> AS <x> ORDER BY <r>.k + <n>.missing", &[Distinct, OrderBy]),
        ("RETURN [<x> IN [1] | <x>] + <x> AS total", &[ListComprehension]),
        ("MATCH (<n>) WHERE (<n>)-->(<x>) RETURN <n>", &[PatternPredicates]),
        ("MATCH (<n>) WHERE EXISTS { MATCH (<n>)-->(<x>) } RETURN <x>", &[ExistsSubquery]),
        ("CALL { RETURN <n> AS <x> } RETURN <x>", &[CallSubquery]),
        ("FOREACH (<x> IN [1] | CREATE (:A)) RETURN <x>", &[Foreach, Create]),
        ("RETURN $missing AS <x>", &[Parameters]),
        // Variables
        ("MATCH (<r>) RETURN <n>", &[]),
        ("MATCH ()-[<n>]->() RETURN <r>", &[]),
        ("MATCH <n> = ()-->() RETURN <r>", &[NamedPaths]),
        ("WITH 1 AS <x> MATCH (<x>) RETURN <x>", &[With]),
        ("UNWIND [1] AS <n> RETURN <r>", &[Unwind]),
        // Projections
        ("RETURN <e> AS <x>, <n> AS <x>", &[]),
        ("RETURN <n> AS <x> UNION RETURN 1 AS other", &[Union]),
        ("RETURN 1 AS <x> UNION RETURN 1 AS <x> UNION ALL RETURN 1 AS <x>", &[Union]),
        ("RETURN <n> LIMIT -1", &[SkipLimit]),
        ("RETURN <n> SKIP 1.5", &[SkipLimit]),
        ("RETURN <n> LIMIT <n>.k", &[SkipLimit]),
        // Aggregates
        ("MATCH (<n>) WHERE count(*) > <e> RETURN <n>", &[Aggregation]),
        ("RETURN count(count(*)) AS <x>", &[Aggregation]),
        ("RETURN <n>.k + count(*) AS <x>", &[Aggregation]),
        ("RETURN <n> ORDER BY count(<r>)", &[Aggregation, OrderBy]),
        ("RETURN [<x> IN [1] | count(*)] AS counts", &[Aggregation, ListComprehension]),
        // Updates
        ("CREATE (<n>)", &[Create]),
        ("CREATE (<n>:A)-[:T]->(:A)", &[Create]),
        ("CREATE (<n>)-[:T]-(:A)", &[Create, UndirectedRelationships]),
        ("CREATE (<n>)-->(:A)", &[Create]),
        ("CREATE (<n>)-[:T|U]->(:A)", &[Create, TypeAlternatives]),
        ("CREATE (<n>)-[:T*2]->(:A)", &[Create, VariableLength]),
        ("MERGE (<n>)", &[Merge]),
        ("MERGE (<n>)-->(:A)", &[Merge]),
        ("SET <x>.k = <e>", &[SetProperty]),
        ("DELETE <n>:A", &[Delete, LabelPredicates]),
        ("DELETE 1 + 1", &[Delete]),
        // Types and calls
        ("RETURN NOT 1 AS <x>", &[]),
        ("RETURN 'a' AND true AS <x>", &[]),
        ("RETURN <e> IN 1 AS <x>", &[]),
        ("RETURN type(<n>) AS <x>", &[]),
        ("RETURN length(<r>) AS <x>", &[]),
        ("RETURN type(<r>, <r>) AS <x>", &[]),
        ("RETURN missing(<e>) AS <x>", &[]),
        // Syntax
        ("RETURN 9223372036854775808 AS <x>", &[]),
        ("RETURN (<e> AS <x>", &[]),
        ("RETURN [<e>,, 1] AS <x>", &[]),
        ("MATCH (<n>)", &[]),
        ("MATCH (<n>)-/~missing/->() RETURN <n>", &[PathPatterns]),
    ]
};

impl Builder<'_> {
    pub fn rejected_query(&mut self) -> String {
        self.build_graph(false);
        let clauses =
            self.without(&[Feature::PathPatterns], |it| it.maybe(50, |it| it.reads(&[2, 1])));
        let valid: String =
            clauses.into_iter().flatten().map(|clause| format!("{clause} ")).collect();
        let [node, relationship] = [NODE, RELATIONSHIP].map(|of_type| {
            let binding = self.fresh(of_type);
            cydiff_model::quote_name(&self.bind(binding).name)
        });
        let (ending, expr) = (self.ending(), self.plainly(|it| it.expr(INTEGER)));
        let unused = self.fresh(INTEGER).expr().to_string();
        let ending =
            ending.replace("<n>", &node).replace("<r>", &relationship).replace("<x>", &unused);
        let ending = ending.replace("<e>", &format!("({expr})"));
        format!("{valid}MATCH ({node})-[{relationship}]->() {ending}")
    }

    fn ending(&mut self) -> &'static str {
        use Feature::*;
        let rulings = self.language.rulings;
        let refuses_repeats = rulings.repeated_relationship == RepeatedRelationship::Error;
        let by_ruling: [(bool, Ending); _] = [
            (refuses_repeats, ("MATCH ()-[<x>]->()-[<x>]->() RETURN <n>", &[])),
            (refuses_repeats, ("MATCH ()-[<x>]->(), ()-[<x>]->() RETURN <n>", &[PatternTuples])),
            (
                rulings.unaliased_with == UnaliasedWith::Error,
                ("WITH <n>.k RETURN 1 AS <x>", &[With]),
            ),
            (
                rulings.standalone_paging == StandalonePaging::Error,
                ("LIMIT 1 RETURN <n>", &[SkipLimit]),
            ),
            (
                rulings.repeated_relationship_list == RepeatedRelationshipList::Error,
                (
                    "MATCH ()-[<x>*1..2]->()-[<x>*1..2]->() RETURN <n>",
                    &[VariableLength, RelationshipLists],
                ),
            ),
        ];
        let by_ruling =
            by_ruling.iter().filter(|(is_error, _)| *is_error).map(|(_, ending)| ending);
        let language = self.language;
        let endings = ENDINGS
            .iter()
            .chain(by_ruling)
            .filter(|(_, needs)| needs.iter().all(|&it| language.has(it)));
        self.dice.among(endings).map_or("", |(text, _)| text)
    }
}
