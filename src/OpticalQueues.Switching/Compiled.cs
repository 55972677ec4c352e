using System.Runtime.CompilerServices;

namespace OpticalQueues.Switching;

/// <summary>How the methods that run once a packet or once a hop are compiled.</summary>
internal static class Compiled
{
    /// <summary>
    /// A loop over a block: optimised from its first call, and kept a method of its own. Left to itself the JIT merges these
    /// loops into their callers, and runs out of registers.
    /// </summary>
    public const MethodImplOptions AsLoop = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>A step of such a loop.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
}
