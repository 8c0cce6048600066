using System.CommandLine;
using Weir.Cli;

namespace Weir.Tests.Cli;

public sealed class ValueOptionTests
{
    private readonly ValueOption _option = new("--value", "V", "A value.");

    [Theory]
    [InlineData("0.1%", 0.001)]
    [InlineData("0.001", 0.001)]
    [InlineData("1e-6", 1e-6)]
    [InlineData("0", 0)]
    public void A_gap_is_a_percentage_or_a_fraction(string text, double gap) =>
        Assert.Equal(gap, _option.Gap(Parse(text)));

    [Theory]
    [InlineData("30s", 30)]
    [InlineData("500ms", 0.5)]
    [InlineData("2m", 120)]
    [InlineData("1.5h", 5400)]
    [InlineData("2.5", 2.5)]
    public void A_duration_is_in_seconds_unless_it_has_a_unit(string text, double seconds) =>
        Assert.Equal(TimeSpan.FromSeconds(seconds), _option.Duration(Parse(text)));

    [Theory]
    [InlineData("-1")]
    [InlineData("NaN")]
    [InlineData("1e99")]
    [InlineData("0,5")]
    [InlineData("3 fortnights")]
    [InlineData("100%")]
    public void Nonsense_is_no_gap_duration_or_rate(string text)
    {
        Assert.Throws<UsageException>(() => _option.Gap(Parse(text)));
        Assert.Throws<UsageException>(() => _option.Duration(Parse(text)));
        Assert.Throws<UsageException>(() => _option.Rate(Parse(text)));
    }

    private ParseResult Parse(string text) => new Command("test") { _option }.Parse(["--value", text]);
}
