//! From a codeword to the spans that the sinks receive.

pub(crate) mod network;
mod operator;

pub(crate) use network::Network;
pub(crate) use operator::Operator;

/// What carries the codewords.
#[derive(Debug)]
pub(crate) enum Channel {
    Operator(Operator),
    Network(Network),
}
