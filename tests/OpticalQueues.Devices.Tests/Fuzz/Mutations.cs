using System.Globalization;

namespace OpticalQueues.Devices.Tests;

/// <summary>Seeded damage to text, a character a byte. FUZZ_ITERATIONS raises the number of cases.</summary>
internal static class Mutations
{
    private static readonly string[] Splinters =
        ["\r", "\n", "\r\n", "\0", ",", " ", "(@", ")", "-", "+", "0", "1", "99999999999999999999", "ok\r\n", "\u001b[2J", ";", "?", ":"];

    public static int Cases(int usual) =>
        int.TryParse(Environment.GetEnvironmentVariable("FUZZ_ITERATIONS"), CultureInfo.InvariantCulture, out int asked)
            ? Math.Max(asked, usual)
            : usual;

    public static string Damage(this Random random, string text)
    {
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int from = random.Next(text.Length + 1), to = random.Next(from, text.Length + 1);
            text = random.Next(40) switch
            {
                0 => text.Insert(from, new string(random.Pick("1, (\r".ToCharArray()), random.Next(60_000, 70_000))),
                < 12 => text.Insert(from, random.Pick(Splinters)),
                < 24 => text[..from] + (char)random.Next(256) + text[Math.Min(from + 1, text.Length)..],
                < 32 => text[..from] + text[to..],
                < 36 => text[..from],
                _ => text.Insert(to, text[from..to]),
            };
        }

        return text;
    }

    public static T Pick<T>(this Random random, T[] choices) => choices[random.Next(choices.Length)];
}
