//! GraphML, and SNDlib in both of its forms.

use super::{reads, refuses, values};

#[test]
fn graphml_has_defaults_mixed_directions_and_nested_graphs() {
    let topology = reads(
        r#"
        <?xml version="1.0" encoding="UTF-16"?>
        <!DOCTYPE graphml SYSTEM "graphml.dtd">
        <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
          <key id="d0" for="edge" attr.name="speed"><default>10</default></key>
          <key id="d1" for="node" attr.name="label"/>
          <graph edgedefault="undirected">
            <edge source="a" target="b"><data key="d0"> 2<!-- <a> -->.5 </data></edge>
            <node id="a"><data key="d1">AT&amp;T <![CDATA[<1>]]></data></node>
            <node id="b">
              <graph edgedefault="directed"><node id="c"/><edge source="c" target="a"/></graph>
            </node>
            <edge source="b" target="c" directed="true"/>
          </graph>
        </graphml>"#,
        "a-b|c>a|b>c",
    );
    assert_eq!(values(&topology, "speed"), [Some(2.5), Some(10.0), Some(10.0)]);
    assert_eq!(topology.find("AT&T <1>"), topology.find("a"));
}

#[test]
fn broken_graphml_is_refused() {
    let graph = |inside| format!("<graphml><graph><node id='a'/>\n{inside}</graph></graphml>");
    refuses(&graph("<edge source='a' target='b'/>"), "file:2: no node has the id `b`");
    refuses(&graph("<edge source='a'/>"), "no `target`");
    refuses(&graph("<edge source='a' target='a' directed='maybe'/>"), "not `true` or `false`");
    refuses(&graph("<hyperedge/>"), "hyperedge");
    refuses(&graph("</graph><graph>"), "more than one graph");
    refuses(&graph("<node id='b'>"), "file:2: invalid XML");
    refuses("<html/>", "not a topology");
}

#[test]
fn entities_neither_expand_nor_reach_outside() {
    for entity in ["'text'", "SYSTEM 'other.xml'"] {
        let body = "<graphml><graph><node id='a'>&e;</node></graph></graphml>";
        for comment in ["", "<!--> <? -->"] {
            let xml = format!("{comment}<!DOCTYPE g [<!ENTITY e {entity}>]>{body}");
            refuses(&xml, "limit on XML entities");
        }
    }
}

#[test]
fn both_forms_of_sndlib_give_the_links_and_not_the_demands() {
    let native = "?SNDlib native format; type: network
        META ( origin = a survey (2005) )
        NODES ( A ( 1.0 2.0 ) B C ) # a comment
        LINKS ( L1 ( A B ) 40.0 0 0 0 ( 155 1 622 2 ) )
        DEMANDS ( D1 ( A C ) 1 5.0 UNLIMITED )";
    let xml = "<network><networkStructure>
        <nodes><node id='A'/><node id='B'/><node id='C'/></nodes>
        <links><link><source>A</source><target>B</target>
          <preInstalledModule><capacity>40</capacity></preInstalledModule>
          <additionalModules><addModule><capacity>155</capacity></addModule></additionalModules>
        </link></links></networkStructure>
        <demands><demand><source>A</source><target>C</target></demand></demands></network>";
    for topology in [native, xml].map(|content| reads(content, "A-B|C")) {
        assert_eq!(values(&topology, "capacity"), [Some(40.0)]);
        assert_eq!(values(&topology, "module_capacity"), [Some(155.0)]);
    }
    refuses("NODES ( A B )", "`LINKS`");
    refuses("NODES ( A B )\nLINKS ( L1 ( A B ) L2 ( B A ) )", "file:2: expected a number");
}
