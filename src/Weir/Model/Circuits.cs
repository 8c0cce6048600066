namespace Weir;

/// <summary>Finds which links are the two directions of one circuit.</summary>
internal static class Circuits
{
    /// <summary>
    /// For each link, the position of its reverse, or -1. Among parallel links, those that agree in name and
    /// capacity pair first, then those that agree in capacity, then the rest, each in order of appearance.
    /// </summary>
    public static int[] Pair(Link[] links)
    {
        int[] reverse = new int[links.Length];
        Array.Fill(reverse, -1);
        PairBy(links, reverse, link => $"{BitConverter.DoubleToInt64Bits(link.Capacity)} {link.Name}");
        PairBy(links, reverse, link => $"{BitConverter.DoubleToInt64Bits(link.Capacity)}");
        PairBy(links, reverse, _ => "");
        return reverse;
    }

    private static void PairBy(Link[] links, int[] reverse, Func<Link, string> likeness)
    {
        var waiting = new Dictionary<string, Queue<int>>();
        for (int position = 0; position < links.Length; position++)
        {
            Link link = links[position];
            if (reverse[position] >= 0 || link.Source == link.Target)
            {
                continue;
            }

            string like = likeness(link);
            if (waiting.TryGetValue($"{link.Target} {link.Source} {like}", out Queue<int>? opposite)
                && opposite.TryDequeue(out int other))
            {
                (reverse[position], reverse[other]) = (other, position);
                continue;
            }

            string key = $"{link.Source} {link.Target} {like}";
            if (!waiting.TryGetValue(key, out Queue<int>? queue))
            {
                waiting[key] = queue = new Queue<int>();
            }

            queue.Enqueue(position);
        }
    }
}
