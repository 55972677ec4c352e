using OpticalQueues.Design;

namespace OpticalQueues.Traces.Tests;

public sealed class SavedTableTests
{
    private const string Clean = "slot,input\n0,1\n12,0\n12,1\n";
    private const string Arrivals = "0:1 12:0 12:1";

    [Theory]
    [InlineData(Clean)]
    [InlineData("slot,input\r\n0,1\r12,0\n12,1")]
    [InlineData("slot,input\r\r\n0,1\r\r\n12,0\r\r\n12,1\r\r\n\u001A")]
    [InlineData("slot;input\n0;1\n12,0;0\n12;1,0\n")]
    [InlineData("slot\tinput\n0\t1\n12\t0\n12\t1\n")]
    [InlineData("  slot   input\n     0 \t     1\n    12       0  \n    12\u00A0      1\n")]
    [InlineData("\"slot\",\"input\"\n\"0\", \"1\"\n\" 12 \",\"0\"\n\"12,0\",\"1\"\n")]
    [InlineData(" INPUT , Slot \n1,0\n0,12\n1,12\n")]
    [InlineData("slot,\tinput\n0,\t1\n12,\t0\n12,\t1\n")]
    [InlineData("note,slot,input,\na b,0,1,\n\"x, \"\"y\"\"\",12,0,\n\"two\nlines\",12,1,\n")]
    [InlineData("slot,input,note\n0,1,a 5\" patch\n12,0,no. #3\n12,1,a 7\" patch\n")]
    [InlineData("id,slot,input # three columns\n\"#1\",0,1\n# 2 of 3\nno. # 2,12,0\n\"% 3\",12,1\n")]
    [InlineData(",slot,input\n0,0,1\n1,12,0\n2,12,1\n")]
    [InlineData("#,slot,input\n1,0,1\n2,12,0\n3,12,1\n")]
    [InlineData("Arrivals by slot and input\n2024 report, 5\" reel\nSlot,10ns\nTime,noon\n,\n" + Clean)]
    [InlineData("# a 5\" reel\nslot,input\n\n0,1 # first, of three\n  \n// 3,0\n12,0\n,\n\"\",\"\"\n12,1\n#\n")]
    [InlineData("```csv\n" + Clean + "```\n")]
    [InlineData("sep=;\nslot;input\n0;1\n12;0\n12;1\n")]
    [InlineData("slot,input\n-,-\n0,1\n12,0\n12,1\n")]
    [InlineData("slot,input\n-0,+1\n12.0,0.000\n1.2e1,1.000\n")]
    [InlineData("slot,input\n0,1\n120E-1,0\n１２．０,1\n")]
    [InlineData("slot,input\n12,1\n0,1\n12,0\n")]
    [InlineData("# input slot\n1.000000000000000000e+00 0.000000000000000000e+00\n0e0 1.200000000000000000e+01\n1 12\n")]
    [InlineData("# input, slot\n1 0\n0 12\n1 12\n")]
    [InlineData("time,slot,input,time_ns\n9,0,1,x\n8,12,0,x\n7,12,1,x\n")]
    [InlineData("0,1\n12,0\n12,1\n")]
    [InlineData("# one row for each slot and input\n0,1\n12,0\n12,1\n")]
    [InlineData("0;1\n12;0\n12;1\n")]
    [InlineData("0,0;1,0\n12,0;0,0\n12;1\n")]
    [InlineData("0,0 1,0\n12,0 0,0\n12 1\n")]
    [InlineData("0\t1\n12\t0\n12\t1\n")]
    [InlineData("0, 1, a remark; or two\n12, 0\n12, 1\n")]
    public void Every_spelling_gives_the_same_arrivals(string text)
    {
        TraceReading reading = Reading.Of(text);

        Assert.Equal(Arrivals, reading.Listed());
        Assert.Empty(reading.Warnings);
    }

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    [InlineData(1251, false)]
    public void Every_encoding_is_read_even_packed_and_a_byte_at_a_time(int codePage, bool mark)
    {
        byte[] bytes = Saved.Encode("Time (µs),input,note\r\n0,1,é\r\n12,0,стол\r\n12,1,µ", codePage, mark);

        Assert.All(
            [bytes, Saved.Gzip(bytes), [.. Saved.Gzip(bytes[..9]), .. Saved.Gzip(bytes[9..])]],
            (byte[] saved) => Assert.Equal(
                Arrivals, Reading.Of([new PipeLikeStream(saved, [], 1).AsFile()], slot: "1us").Listed()));
    }

    [Theory]
    [InlineData("", "trace.csv: the file is empty")]
    [InlineData("\0\0\0\u0001binary", "not a text file")]
    [InlineData("PK\u0003\u0004", "Save the sheet as CSV")]
    [InlineData("slot,input\n\n# note\n0,2\n", "trace.csv, line 4, column 2: input is 2, but a multiplexer has inputs 0 and 1.")]
    [InlineData("slot,input,note\n0,0,\"a\nb\"\n1,2\n", "line 4, column 2")]
    [InlineData("slot,input\nabc,0\n1,0\n", "line 2, column 1: slot 'abc' is not a number")]
    [InlineData("slot,input\nabc,x\n1,0\n", "line 2, column 1")]
    [InlineData("abc,0\n1,0\n", "line 1: 'abc,0' is neither")]
    [InlineData("slot,input\n0,0\nTotal,1\n", "line 3, column 1")]
    [InlineData("slot,input\n0,0\n#N/A,1\n", "line 3, column 1")]
    [InlineData("slot,input\n0,0\n#WERT!,1\n", "line 3, column 1")]
    [InlineData("slot,input\n0,0\n#####,1\n", "line 3, column 1")]
    [InlineData("id,slot,input\n#1,0,0\n", "line 2, column 1: this may be a comment or a row")]
    [InlineData("slot,input\n1\"234,0\n", "line 2, column 1")]
    [InlineData("slot,input\n1.5,0\n", "not a whole number")]
    [InlineData("slot,input\n1.00000000000000000000000000000001,0\n", "not a whole number")]
    [InlineData("slot,input\n\u22121,0\n", "is negative")]
    [InlineData("slot,input\n4611686018427387904,0\n", "2^62")]
    [InlineData("slot,input\n1e999999999999,0\n", "2^62")]
    [InlineData("slot,input\nNaN,0\n", "not a number")]
    [InlineData("slot,input\n3\n", "line 2, column 2: input is empty")]
    [InlineData("slot,input\n1,000,0\n", "line 2, column 3: the row has more cells")]
    [InlineData("1,0,1\n", "line 1, column 3: the row has more cells")]
    [InlineData("slot,input\n\"1,000\",0\n", "thousands separator")]
    [InlineData("slot;input\n999;0\n1.000;0\n", "line 3, column 1: '1.000' may have decimals or a thousands separator")]
    [InlineData("slot;input\n999;0\n1,000;0\n", "line 3, column 1: '1,000' may have decimals or a thousands separator")]
    [InlineData("slot,input\n5,0\n3,1\n5.0,0\n", "line 4, column 1: input 0 already has a packet in slot 5, on line 2")]
    [InlineData("t,port\n0,1\n", "line 1: 't,port' is neither")]
    [InlineData("input slot note\n0 1 two words\n", "line 1")]
    [InlineData("slot,port\n0,1\n", "no input column among 'slot', 'port'")]
    [InlineData("slot,input,Slot\n0,1,2\n", "line 1, column 3: 'Slot' means the same as column 1")]
    [InlineData("0,1\nslot,input\n1,1\n", "line 1: this row stands above the header")]
    [InlineData("slot,input,note\n0,0,\"\n1,0,\"\n", "line 2: a quoted cell is not closed")]
    [InlineData("packet,arrival,input,delay,outcome,departure,passes\n0,0,0,0,delivered,0,0\n", "this is a packets file")]
    [InlineData("slot,from,to\n0,in0,out\n", "a schedule or a frames file")]
    public void What_is_wrong_or_ambiguous_is_refused_with_its_place(string text, string expected) =>
        Assert.Contains(expected, Reading.Refusal(() => Reading.Of(text)));

    [Theory]
    [InlineData("slot,input\n4611686018427387903,0\n", "4611686018427387903:0")]
    [InlineData("slot,input\n9.007199254740993e15,0\n", "9007199254740993:0")]
    [InlineData("slot;input\n1\u00A0234\u00A0567;0\n", "1234567:0")]
    [InlineData("slot,input\n12.000,0\n", "12:0")]
    [InlineData("slot;input\n12.000;0\n0.000;0\n", "0:0 12:0")]
    public void Whole_numbers_are_exact(string text, string expected) => Assert.Equal(expected, Reading.Of(text).Listed());

    [Theory]
    [InlineData("slot,input\n", QueueKind.Mux, "no packets")]
    [InlineData("Monday's run\n0,1\n", QueueKind.Mux, "taken for a title")]
    [InlineData("slot,input,delay\n0,1,5\n", QueueKind.Mux, "delay column is not used")]
    [InlineData("slot,dealy\n0,1\n", QueueKind.Compressor, "no delay column")]
    [InlineData("time,port\n0,1\n", QueueKind.Mux, "every packet arrives on input 0")]
    [InlineData("time\tinput\n1.250\t0\n", QueueKind.Mux, "three decimals")]
    public void What_is_assumed_is_said(string text, QueueKind queue, string expected) =>
        Assert.Contains(expected, Assert.Single(Reading.Of(text, queue, "1s").Warnings));

    [Fact]
    public void A_gzip_file_that_is_cut_or_damaged_is_never_read_as_a_shorter_trace()
    {
        byte[] packed = Saved.Gzip(Saved.Encode(Clean, 65001, mark: false));

        Assert.All(
            Enumerable.Range(2, packed.Length - 2),
            length => Assert.Contains("stops in the middle", Reading.Refusal(() => Reading.Of([Saved.Bytes(packed[..length])]))));
        packed[^5] ^= 1;
        Assert.Contains("damaged", Reading.Refusal(() => Reading.Of([Saved.Bytes(packed)])));
    }
}
