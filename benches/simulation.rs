//! Decoders and whole experiments, on one thread.

use divan::Bencher;
use divan::counter::ItemsCount;
use rlnc_sim::{
    Code, CodeSpec, Family, Field, Options, Random, Registry, Scenario, Subspace, Symbol,
};

fn main() {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global().unwrap();
    divan::main();
}

/// Times a decoder of a (2, 64, 8) code on spans with `d` deletions and `t` insertions.
fn decoder(bencher: Bencher, family: Family, name: &str, (d, t): (usize, usize)) {
    let code = Code::new(Field::new(2).unwrap(), &CodeSpec::new(family, 8, 64)).unwrap();
    let mut random = Random::new(1);
    let mut receive = || {
        let mut rows = code.encode(&code.random_message(&mut random)).to_rows().split_off(d);
        rows.extend((0..t).map(|_| (0..64).map(|_| random.below(2) as Symbol).collect()));
        Subspace::from_rows(code.ambient(), &rows).unwrap()
    };
    let spans: Vec<_> = (0..1000).map(|_| receive()).collect();
    let mut decoder = Registry::default().build(name, &code, Options::default()).unwrap();
    let mut next = spans.iter().cycle();
    bencher.bench_local(|| next.next().map(|span| decoder.decode(span, &mut random).is_ok()));
}

#[divan::bench(args = ["ere", "filtered-ere", "nearest", "auto"], sample_size = 1000, sample_count = 20)]
fn spread_d6_t24(bencher: Bencher, name: &str) {
    decoder(bencher, Family::Spread, name, (6, 24));
}

#[divan::bench(args = ["wedge"], sample_size = 1000, sample_count = 10)]
fn spread_d6_t19(bencher: Bencher, name: &str) {
    decoder(bencher, Family::Spread, name, (6, 19));
}

#[divan::bench(args = ["ere", "bounded"], sample_size = 1000, sample_count = 20)]
fn spread_d3_t4(bencher: Bencher, name: &str) {
    decoder(bencher, Family::Spread, name, (3, 4));
}

#[divan::bench(args = ["bounded"], sample_size = 1000, sample_count = 20)]
fn gabidulin_d3_t4(bencher: Bencher, name: &str) {
    decoder(bencher, Family::Gabidulin, name, (3, 4));
}

fn scenario(path: &str, overrides: &[(&str, &str)]) -> Scenario {
    let mut scenario = Scenario::load(path).unwrap();
    overrides.iter().for_each(|(key, value)| scenario.set(key, value).unwrap());
    scenario
}

fn run(scenario: &Scenario) -> usize {
    rlnc_sim::run(scenario, &Registry::default()).unwrap().len()
}

/// The 31 points of the paper's first figure, with its three decoders.
#[divan::bench(sample_count = 5)]
fn first_figure(bencher: Bencher) {
    let decoders = ("scheme.0.decoders", r#"["er", "ere", "filtered-ere"]"#);
    let point = |t: u32| {
        scenario("scenarios/paper/n64.toml", &[decoders, ("channel.insertions", &t.to_string())])
    };
    let points: Vec<_> = (1..=31).map(point).collect();
    bencher.bench_local(|| points.iter().map(run).sum::<usize>());
}

/// Packet-hops on the clean butterfly, where each of 9 links carries 10 packets a trial. The time
/// includes encoding, recoding, decoding and counting.
#[divan::bench(sample_count = 10)]
fn hops(bencher: Bencher) {
    let plain = ("scheme", r#"[{ code = "plain", k = 8, n = 64, decoders = ["gauss"] }]"#);
    let clean = [
        plain,
        ("adversary", "[]"),
        ("network.loss", "0"),
        ("network.window", "10"),
        ("trials", "20000"),
    ];
    let scenario = scenario("scenarios/butterfly.toml", &clean);
    bencher.counter(ItemsCount::new(20_000u32 * 90)).bench_local(|| run(&scenario));
}

/// Each case after the first has ten times its trials, links or packet length.
#[divan::bench(args = ["base", "trials", "links", "length"], sample_count = 5)]
fn growth(bencher: Bencher, grown: &str) {
    let size = |name, base: u32| if name == grown { 10 * base } else { base };
    let (trials, hops, n) = (size("trials", 100), size("links", 20), size("length", 512));
    let text = format!(
        r#"q = 256
        trials = {trials}
        network = {{ topology = {{ kind = "line", hops = {hops} }}, window = 20, loss = 0.05 }}
        scheme = [{{ code = "spread", k = 8, n = {n}, decoders = ["auto"] }}]"#
    );
    let scenario = Scenario::parse(&text).unwrap();
    bencher.bench_local(|| run(&scenario));
}
