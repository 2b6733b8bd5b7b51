//! How a query is planned and run. No setting changes what a query means.

use std::num::NonZero;
use std::sync::LazyLock;
use std::thread;

use cydiff_model::temporal::Clock;

static CORES: LazyLock<usize> =
    LazyLock::new(|| thread::available_parallelism().map_or(1, NonZero::get));

/// How a query is planned and run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// A budget of steps, which bounds time and memory. Without one, only the stated limits do.
    pub steps: Option<u64>,
    /// What the temporal functions take for the present. It also seeds `rand()`.
    pub clock: Clock,
    /// The most threads that one query uses. `None` is one for each core.
    pub threads: Option<usize>,
    pub(crate) batch_size: usize,
    /// From this many entries on, a property gets a hash index, and a relationship type an
    /// adjacency of its own.
    pub(crate) index_threshold: usize,
    /// From this estimated cost on, a scan, or the building of an adjacency, is shared among threads.
    pub(crate) thread_threshold: f64,
    /// Unless zero, it skews the planner's estimates, so that a tiny graph meets every join order.
    pub(crate) noise: u64,
    pub(crate) rewrites: Rewrites,
}

macro_rules! rewrites {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        #[derive(Clone, Copy, Debug)]
        pub struct Rewrites {
            $($(#[$doc])* pub $name: bool,)*
        }

        impl Rewrites {
            fn chosen_by(mut choose: impl FnMut() -> bool) -> Self {
                Self { $($name: choose(),)* }
            }
        }
    };
}

// A new one goes last, so that the tuning of a saved finding keeps its meaning.
rewrites! {
    /// Compute constant expressions while planning.
    folding,
    /// Test a predicate as soon as its variables are bound.
    push_down,
    /// Choose the start and the order of a pattern by estimated cost.
    join_order,
    index_seek,
    hash_join,
    /// Close a cycle by intersecting two sorted adjacency lists.
    intersection,
    /// Multiply by the degree where a pattern's loose end is never used.
    counting,
    /// Between two hops, combine the rows that have reached the same node.
    combining,
    /// Run `EXISTS` and `COUNT` subqueries for a batch at a time.
    semi_join,
    /// Search breadth-first for shortest paths, and where only the ends of a path matter.
    breadth_first,
    /// Keep only the best rows while sorting under a `LIMIT`.
    top_k,
    /// Compute projections after the `LIMIT`, and only if they are used.
    late_projection,
    /// Stop reading once a `LIMIT` or an `EXISTS` is satisfied.
    early_stop,
    /// Evaluate expressions a column at a time.
    vectors,
    /// Skip Cypher-morphism between hops that only a cycle shorter than any in the graph could equate.
    girth,
    /// Plan adjacent `MATCH` clauses as one.
    fusion,
    /// Start a pattern by reading relationships in the order in which they are stored.
    relationship_scan,
    /// Apply an operator once to each combination of its operands' coded values.
    tabulation,
    /// Skip the test of a label that every node at one end of a relationship type has.
    implied_labels,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            steps: None,
            clock: Clock::default(),
            threads: None,
            batch_size: 2048,
            index_threshold: 64,
            thread_threshold: 50_000.0,
            noise: 0,
            rewrites: Rewrites::chosen_by(|| true),
        }
    }
}

impl Settings {
    /// Settings drawn from a number, so that tiny graphs reach the code that large ones do. Zero
    /// gives the defaults.
    pub fn varied(tuning: u64) -> Self {
        let mut settings = Self::default();
        if tuning == 0 {
            return settings;
        }
        let mut state = tuning;
        let mut draw = |choices: u64| {
            state = scramble(state);
            state % choices
        };
        settings.batch_size = [1, 2, 3, 7, 2048, 2048][draw(6) as usize];
        settings.index_threshold = [0, 0, 3, usize::MAX][draw(4) as usize];
        settings.noise = draw(2) * tuning;
        settings.rewrites = Rewrites::chosen_by(|| draw(5) != 0);
        // Starting a thread costs as much as a whole tiny case.
        if let extra @ 0..2 = scramble(!tuning) % 80 {
            (settings.threads, settings.thread_threshold) = (Some(2 + extra as usize), 0.0);
        }
        settings
    }

    pub(crate) fn thread_count(&self) -> usize {
        self.threads.unwrap_or(*CORES).max(1)
    }
}

/// One step of the SplitMix64 generator.
pub fn scramble(seed: u64) -> u64 {
    let bits = seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}
