//! What a cascade means, one small example at a time.

use phifst::semiring::Real;
use phifst::{ErrorKind, Normalization, Options, Strategy, Tokens};

use crate::definition::{Machine, builder, pairs, parsed};

/// Accepting a final state when it is popped would give `a` first, and give it twice.
#[test]
fn trap_final_weights_order_the_results_and_a_string_comes_once() {
    let model = parsed(&["0 1 x a 0; 0 2 x a 0.5; 0 3 x b 1; 1 5; 2 6; 3 0"]);
    for strategy in [Strategy::Dijkstra, Strategy::Dominance, Strategy::Fastest] {
        let lookup = model.lookup_with("x", &Options::new().k(5).strategy(strategy)).unwrap();
        assert_eq!(pairs(&lookup), [("b", 1.0), ("a", 5.0)]);
    }
}

/// The first stage deletes while the second inserts: the moves have two orders but are one path.
#[test]
fn trap_interleaved_epsilon_moves_count_once() {
    let model = parsed(&["0 1 x _ 0; 1 0", "0 1 _ y 0; 1 0"]);
    assert_eq!(pairs(&model.lookup("x", 5).unwrap()), [("y", 0.0)]);
    assert_eq!(model.pathsum::<Real>("x").unwrap().0, 1.0);
}

/// The arc `x:a` blocks φ although the next stage rejects `a` and would accept the fallback's `b`.
#[test]
fn trap_a_rejected_arc_still_blocks_phi() {
    let model = parsed(&["0 2 x a 0; 0 1 <phi> 1; 1 2 x b 0; 1 2 y b 0; 2 0", "0 1 b b 0; 1 0"]);
    assert_eq!(pairs(&model.lookup("x", 5).unwrap()), []);
    assert_eq!(model.pathsum::<Real>("x").unwrap().0, 0.0);
    assert_eq!(pairs(&model.lookup("y", 5).unwrap()), [("b", 1.0)]);
}

#[test]
fn epsilon_arcs_neither_block_phi_nor_come_through_it() {
    let model =
        parsed(&["0 3 _ e 0; 0 1 <phi> 1; 1 2 x a 0; 1 4 _ f 0; 4 2 x b 0; 3 2 x c 2; 2 0"]);
    assert_eq!(pairs(&model.lookup("x", 5).unwrap()), [("a", 1.0), ("ec", 2.0)]);
}

#[test]
fn rho_comes_before_phi_and_carries_unknown_characters() {
    let model =
        parsed(&["0 0 <rho> <rho> 1; 0 1 <phi> 0; 1 0 x y 0; 0 0", "0 0 <rho> <rho> 0; 0 0"]);
    assert_eq!(pairs(&model.lookup("x𝔷\0", 5).unwrap()), [("x𝔷\0", 3.0)]);
}

#[test]
fn final_costs_are_inherited_unless_that_is_turned_off() {
    let mut machine = Machine::parse("0 1 <phi> 1; 1 2 <phi> 2; 2 0.5");
    let lookup = |machine: &Machine| builder(std::slice::from_ref(machine)).build()?.lookup("", 1);
    assert_eq!(pairs(&lookup(&machine).unwrap()), [("", 3.5)]);
    machine.inherits_finals = false;
    assert_eq!(pairs(&lookup(&machine).unwrap()), []);
}

#[test]
fn phi_cycles_and_negative_epsilon_cycles_are_refused() {
    let error = |text| Machine::parse(text).try_fst().unwrap_err();
    assert!(error("0 1 <phi> 0; 1 0 <phi> 0").to_string().contains("cycle"));
    assert_eq!(error("0 1 _ a 1; 1 0 _ _ -1.1; 0 0").kind(), ErrorKind::Diverges);
}

const CHEAP_INSERTION: &str = "0 0 x x 0; 0 0 _ a 0.5; 0 0";
const BONUS_FOR_A: &str = "0 0 x x 0; 0 0 a a -1; 0 0";

#[test]
fn a_negative_cycle_across_stages_is_an_error_that_names_the_stage() {
    let error = parsed(&[CHEAP_INSERTION, BONUS_FOR_A]).lookup("x", 1).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Diverges);
    assert!(error.to_string().contains("stage 2"), "{error}");
}

#[test]
fn a_negative_cycle_that_a_later_stage_cuts_is_no_error() {
    let model =
        parsed(&[CHEAP_INSERTION, BONUS_FOR_A, "0 1 x x 0; 1 2 a a 0; 2 3 a a 0; 1 0; 3 0"]);
    assert_eq!(pairs(&model.lookup("x", 5).unwrap()), [("xaa", -1.0), ("x", 0.0)]);
}

#[test]
fn a_bonus_that_does_not_pay_for_its_insertion_gives_exact_answers() {
    let model = parsed(&["0 0 x a 2; 0 0 x x 1.5; 0 0 _ a 1.2; 0 0", BONUS_FOR_A]);
    assert_eq!(
        pairs(&model.lookup("x", 4).unwrap()),
        [("a", 1.0), ("aa", 1.2), ("aaa", 1.4), ("x", 1.5)]
    );
}

#[test]
fn words_are_symbols_also_when_no_stage_knows_them() {
    let stages = [Machine::parse("0 0 ye the 1; 0 0 ye you 2; 0 0 <rho> <rho> 0; 0 0")];
    let model = builder(&stages).tokens(Tokens::Words).build().unwrap();
    for strategy in [Strategy::Dijkstra, Strategy::Fastest] {
        let options = Options::new().k(5).strategy(strategy).explain(true);
        let lookup = model.lookup_with(" ye  olde shoppe", &options).unwrap();
        assert_eq!(pairs(&lookup), [("the olde shoppe", 1.0), ("you olde shoppe", 2.0)]);
    }
}

#[test]
fn results_that_restoring_case_makes_equal_are_merged_and_replaced() {
    let stages = [Machine::parse("0 1 é é 0; 1 2 s ss 1; 1 2 s ß 2; 1 2 s z 3; 2 0")];
    let model = builder(&stages).fold_case(true).normalization(Normalization::Nfc).build().unwrap();
    assert_eq!(pairs(&model.lookup("És", 2).unwrap()), [("Éss", 1.0), ("Éß", 2.0)]);
    assert_eq!(pairs(&model.lookup("E\u{301}S", 2).unwrap()), [("ÉSS", 1.0), ("ÉZ", 3.0)]);
    assert_eq!(pairs(&builder(&stages).build().unwrap().lookup("És", 2).unwrap()), []);
}

#[test]
fn an_explanation_has_each_stages_string_and_share() {
    let model = parsed(&["0 1 v u 0.3; 1 0.1", "0 1 u u 1; 1 2 _ p 2; 2 0.5"]);
    let lookup = model.lookup_with("v", &Options::new().explain(true)).unwrap();
    let shares =
        lookup.results[0].stages.iter().map(|share| (&*share.stage, &*share.output, share.cost));
    assert_eq!(shares.collect::<Vec<_>>(), [("stage 1", "u", 0.4), ("stage 2", "up", 3.5)]);
}

#[test]
fn a_cascade_may_be_a_thousand_stages_deep() {
    let model = parsed(&["0 0 a b 0.1; 0 0 b a 0.1; 0 0"; 1000]);
    assert_eq!(pairs(&model.lookup("ab", 2).unwrap()), [("ab", 200.0)]);
}
