using System.Runtime.CompilerServices;

namespace OpticalQueues.Switching;

/// <summary>A value for every port that a bench can have. Indexed by a byte, it needs no bounds check and no register of its own.</summary>
[InlineArray(Wiring.MaxFibers + Ports.FirstFiber)]
internal struct ByPort<T>
    where T : struct
{
    private T _first;

    public ByPort(ReadOnlySpan<T> values) => values.CopyTo(this);
}
