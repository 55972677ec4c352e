namespace OpticalQueues.Design;

/// <summary>The ways to wire fibers to switches.</summary>
public enum Topology
{
    /// <summary>One switch with a port for every fiber and two more. It serves any queue.</summary>
    Crossbar,

    /// <summary>A gate, then a chain of 2x2 switches with a fiber each. It serves compressor and decompressor.</summary>
    Cascade,
}
