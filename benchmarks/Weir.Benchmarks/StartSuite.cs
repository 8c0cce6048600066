namespace Weir.Benchmarks;

/// <summary>The whole command on a small network, beside a program that does nothing.</summary>
internal static class StartSuite
{
    private const int Runs = 41;

    public static void Run(Bench bench)
    {
        Markdown.Table("Start-up, on Abilene", "Command", "Time", "Hello world", "Ratio");
        string hello = (string)AppContext.GetData("Hello.Program")!;
        string[] files = [Job.Data("abilene/links.csv"), Job.Data("abilene/demands.csv")];
        foreach (string[] options in (string[][])[[], ["--json"]])
        {
            // In turns, so that a busy spell slows both.
            (double Weir, double Hello)[] pairs =
            [
                .. Enumerable.Range(0, Runs).Select(_ => (
                    Child.Run(bench.WeirProgram, ["plan", .. files, .. options]).Seconds,
                    Child.Run(hello, []).Seconds)),
            ];
            double own = Bench.Median(pairs.Select(pair => pair.Weir));
            double least = Bench.Median(pairs.Select(pair => pair.Hello));
            string command = string.Join(' ', ["weir plan", .. options]);
            Markdown.Row($"`{command}`", Markdown.Seconds(own), Markdown.Seconds(least), $"{own / least:F2}×");
        }
    }
}
