using System.Buffers.Binary;

namespace OpticalQueues.Devices.PrawnDo;

/// <summary>
/// One row of the board's table: the 16 pins, and how long they stay. Zero cycles wait for the trigger; twice, they end
/// the table.
/// </summary>
internal readonly record struct TableWord(ushort Pins, uint Cycles)
{
    public const int Bytes = 6;
    public const int MinCycles = 5;

    public static TableWord Read(ReadOnlySpan<byte> bytes) =>
        new(BinaryPrimitives.ReadUInt16LittleEndian(bytes), BinaryPrimitives.ReadUInt32LittleEndian(bytes[2..]));

    public void Write(Span<byte> bytes)
    {
        BinaryPrimitives.WriteUInt16LittleEndian(bytes, Pins);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes[2..], Cycles);
    }

    /// <summary>As the board prints it.</summary>
    public override string ToString() => $"{Pins:x} {Cycles:x}";
}
