using System.Runtime.CompilerServices;

namespace OpticalQueues.Switching;

/// <summary>The SplitMix64 generator. Unlike <see cref="Random"/>, its sequence is fixed for good.</summary>
internal struct SplitMix(ulong seed)
{
    private ulong _state = seed;

    [MethodImpl(Compiled.Inline)]
    public ulong Next()
    {
        var z = _state += 0x9e3779b97f4a7c15;
        z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
        z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
        return z ^ (z >> 31);
    }

    /// <summary>A number from 0 to <paramref name="bound"/> - 1.</summary>
    public long Below(long bound) => (long)Math.BigMul(Next(), (ulong)bound, out _);
}
