use super::{reads, refuses, values};

#[test]
fn links_keep_their_numbers_and_nodes_may_be_numbers() {
    let topology = reads(
        r#"directed = true
           source = 1
           sinks = ["2"]
           links = [{ from = 1, to = 2.0, rate = 2, loss = 0.1, attributes = { km = 40 } }]"#,
        "1>2",
    );
    let edge = topology.arcs().next().unwrap().edge;
    assert_eq!((edge.rate, edge.delay, edge.loss), (Some(2.0), None, Some(0.1)));
    assert_eq!(values(&topology, "km"), [Some(40.0)]);
    assert_eq!(topology.source(), topology.find("1").ok());
    assert_eq!(topology.sinks(), [topology.find("2").unwrap()]);
}

#[test]
fn an_undirected_edge_is_two_links_and_a_self_loop_none() {
    let topology = reads("[[links]]\nfrom='a'\nto='b'\n[[links]]\nfrom='a'\nto='a'", "a-b|a-a");
    let links: Vec<_> = topology.arcs().map(|link| (link.from.index(), link.to.index())).collect();
    assert_eq!(links, [(0, 1), (1, 0)]);
    assert_eq!(topology.notes(), ["assumed to be undirected, since there is no `directed` key"]);
}

#[test]
fn a_fault_is_named_with_its_line_and_key() {
    let link = |keys: &str| format!("directed = true\nlinks = [{{ from = 1, to = 2, {keys} }}]");
    refuses(&link("rate = 0"), "file:2: links.0.rate: the rate must be above 0");
    refuses(&link("rate = 1e7"), "links.0.rate: the rate is 10000000, over the limit");
    refuses(&link("delay = -1"), "links.0.delay: -1 is negative");
    refuses(&link("loss = 1.5"), "links.0.loss: the loss is 1.5, over the limit of 1");
    refuses(&link("loss = nan"), "NaN");
    refuses(&link("los = 0"), "did you mean `loss`?");
    refuses(&format!("nodes = [1]\n{}", link("")), "file:3: links.0.to: no node has the id `2`");
    refuses(&format!("sinks = [2, 2]\n{}", link("")), "sinks: `2` is listed twice");
    refuses(&format!("source = 1\nsinks = [1]\n{}", link("")), "sinks: `1` is the source");
}
