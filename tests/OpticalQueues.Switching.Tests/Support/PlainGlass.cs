using OpticalQueues.Design;

namespace OpticalQueues.Switching.Tests;

/// <summary>Fibers and switches in plain software, one slot and one 2x2 switch at a time. It shares no code with the product.</summary>
internal static class PlainGlass
{
    /// <summary>When each packet leaves by out and after how many passes, or null if it goes to loss.</summary>
    public static (long, int)?[] Play(Wiring wiring, Recording run)
    {
        var exits = new (long, int)?[run.Packets.Count];
        var frames = run.Connections.ToLookup(connection => connection.Slot);
        var light = new SortedDictionary<long, Dictionary<int, (int Packet, int Passes)>>();
        void Shine(long slot, int port, (int, int) packet) =>
            (light.TryGetValue(slot, out var ports) ? ports : light[slot] = []).Add(port, packet);

        foreach (var (number, packet) in run.Packets.Index())
        {
            Shine(packet.Arrival, packet.Input, (number, 0));
        }

        while (light.Count > 0)
        {
            var (slot, lit) = light.First();
            light.Remove(slot);
            Assert.Equal(lit.Keys.Order(), frames[slot].Select(connection => connection.From));
            Assert.Distinct(frames[slot].Select(connection => connection.To));
            foreach (var (from, (packet, passes)) in lit)
            {
                var to = wiring.Topology == Topology.Crossbar
                    ? frames[slot].Single(c => c.From == from).To
                    : Walk(wiring, run.Words[slot], from);
                if (to >= 2)
                {
                    Shine(slot + wiring.Delays[to - 2], to, (packet, passes + 1));
                }

                exits[packet] = to == 0 ? (slot, passes) : null;
            }
        }

        return exits;
    }

    private static int Walk(Wiring wiring, string word, int from)
    {
        var chain = Enumerable.Range(1, wiring.FiberCount).OrderBy(fiber => wiring.Descending ? -fiber : fiber);
        if (from == 0 ? word[0] == 'x' : word[from - 1] == '=')
        {
            return from == 0 ? 1 : from;
        }

        var ahead = from == 0 ? chain : chain.SkipWhile(fiber => fiber != from - 1).Skip(1);
        return ahead.Where(fiber => word[fiber] == 'x').Select(fiber => fiber + 1).FirstOrDefault();
    }
}
