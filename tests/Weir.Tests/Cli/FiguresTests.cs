using Weir.Cli;

namespace Weir.Tests.Cli;

public sealed class FiguresTests
{
    [Fact]
    public void A_bound_is_never_rounded_in_its_own_favour()
    {
        Assert.Equal("89.99%", Figures.LeastPercent(0.899999));
        Assert.Equal("0.098%", Figures.Gap(0.0009701));
    }

    [Theory]
    [InlineData(0.0005, "500 b/s")]
    [InlineData(2500, "2.5 Gb/s")]
    [InlineData(999_999, "1 Tb/s")]
    public void A_rate_takes_the_unit_that_suits_it(double rate, string text) => Assert.Equal(text, Figures.Rate(rate));

    [Fact]
    public void Rounding_up_does_not_add_a_digit() => Assert.Equal("1.0", Figures.Digits(0.9996, 2));
}
