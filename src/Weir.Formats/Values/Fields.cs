namespace Weir.Formats;

/// <summary>The fields of links, nodes, demands and transfers. Tables and graph attributes share them.</summary>
internal static class Fields
{
    public static readonly Field Source = new(
        Quantity.Text,
        "source src from origin sourcenode srcnode fromnode sourcerouter sourcesite fromsite sourceid ingress aend "
        + "nodea anode sitea routera node1 localnode a u");

    public static readonly Field Target = new(
        Quantity.Text,
        "target dst to destination dest tgt targetnode dstnode tonode destinationnode destnode targetrouter "
        + "destinationrouter targetsite tosite targetid egress sink zend bend nodeb nodez bnode znode siteb sitez "
        + "routerb node2 remotenode b z v");

    public static readonly Field Capacity = new(
        Quantity.Rate, "capacity cap linkcapacity bandwidth bw linkbandwidth speed linkspeed portspeed linerate")
    {
        Least = Limits.Smallest,
    };

    public static readonly Field Metric = new(
        Quantity.Plain, "metric igpmetric ospfmetric isismetric igpcost ospfcost igpweight ospfweight cost weight igp")
    {
        Least = Limits.Smallest,
        AllowsZero = false,
    };

    public static readonly Field LinkName = new(Quantity.Text, "name linkname circuitid circuit linkid link label id");
    public static readonly Field Delay = new(Quantity.Delay, "delay latency propagationdelay");
    public static readonly Field Directed = new(Quantity.Text, "directed oneway unidirectional");
    public static readonly Field RiskGroups = new(Quantity.Text, "srlg srlgs riskgroup riskgroups");
    public static readonly Field Background = new(Quantity.Rate, "background backgroundload backgroundtraffic");

    public static readonly Field NodeName = new(Quantity.Text, "name node nodename label router hostname site id");
    public static readonly Field Latitude = new(Quantity.Angle, "latitude lat") { Least = -90, Most = 90 };

    // Some maps of the Pacific count from 0 to 360.
    public static readonly Field Longitude = new(Quantity.Angle, "longitude lon lng long") { Least = -180, Most = 360 };

    public static readonly Field Address = new(Quantity.Text, "address loopback routerid ipaddress ip");
    public static readonly Field NodeLabel = new(Quantity.Plain, "sid nodesid prefixsid mplslabel srlabel");

    public static readonly Field LinkLabel = new(Quantity.Plain, "adjsid adjacencysid adjacencylabel")
    {
        Name = "adj_sid",
    };

    public static readonly Field TableSize = new(
        Quantity.Plain, "tablesize flowtablesize forwardingtablesize tcamsize tcam flowlimit maxflows tableentries")
    {
        Name = "table_size",
    };

    public static readonly Field HostPort = new(Quantity.Text, "hostport edgeport accessport") { Name = "host_port" };

    public static readonly Field SourcePort = new(
        Quantity.Text, "srcport sourceport fromport outport porta aport port1")
    {
        Name = "src_port",
    };

    public static readonly Field TargetPort = new(
        Quantity.Text, "dstport targetport destinationport destport toport inport portb bport portz zport port2")
    {
        Name = "dst_port",
    };

    public static readonly Field SourceAddress =
        new(Quantity.Text, "srcaddress sourceaddress localaddress localip addressa ipa")
        {
            Name = "src_address",
        };

    public static readonly Field TargetAddress = new(
        Quantity.Text, "dstaddress targetaddress remoteaddress remoteip nexthop addressb addressz ipb ipz")
    {
        Name = "dst_address",
    };

    public static readonly Field Prefix = new(Quantity.Text, "prefix subnet cidr network net route");

    public static readonly Field Rate = new(
        Quantity.Rate,
        "rate demand traffic offered demandvalue bitrate volume bandwidth bw throughput load value amount");

    public static readonly Field DemandName = new(Quantity.Text, "name demandname demandid flowname flowid label id");
    public static readonly Field Weight = new(Quantity.Plain, "weight");
    public static readonly Field MinRate = new(
        Quantity.Rate, "minrate minimumrate floor guaranteedrate cir minbandwidth minbw")
    {
        Name = "min_rate",
    };

    public static readonly Field Priority = new(Quantity.Plain, "priority prio");
    public static readonly Field Utility = new(Quantity.Text, "utility utilityfunction");
    public static readonly Field MaxDelay =
        new(Quantity.Delay, "maxdelay maxlatency delaylimit latencylimit delaybudget")
        {
            Name = "max_delay",
        };

    public static readonly Field SourcePrefix = new(Quantity.Text, "srcprefix sourceprefix srcnet srcsubnet nwsrc")
    {
        Name = "src_prefix",
    };

    public static readonly Field TargetPrefix = new(
        Quantity.Text, "dstprefix targetprefix destinationprefix destprefix dstnet dstsubnet nwdst")
    {
        Name = "dst_prefix",
    };

    public static readonly Field Time = new(Quantity.Text, "time timestamp datetime");
    public static readonly Field Date = new(Quantity.Text, "date day");

    public static readonly Field Size = new(Quantity.Size, "size transfersize datasize filesize volume data amount")
    {
        Least = Limits.Smallest,
        AllowsZero = false,
    };

    public static readonly Field TransferName = new(Quantity.Text, "name transfer transferid job jobid flow label id");
    public static readonly Field Deadline = new(
        Quantity.Time, "deadline due duetime duedate dueby finishby latest end");

    public static readonly Field Release = new(
        Quantity.Time,
        "release releasetime releasedate ready readytime earliest earlieststart notbefore start starttime arrival");

    public static readonly Field[] OfTransfer = [Source, Target, Size, TransferName, Release, Deadline];

    public static readonly Field[] OfLink =
    [
        Source, Target, Capacity, LinkName, Metric, Delay, Directed, RiskGroups, Background, LinkLabel, SourcePort,
        TargetPort, SourceAddress, TargetAddress,
    ];

    public static readonly Field[] OfNode = [NodeName, Latitude, Longitude, Address, NodeLabel, TableSize, HostPort];

    public static readonly Field[] OfDemand =
    [
        Source, Target, Rate, DemandName, Weight, MinRate, Priority, Utility, MaxDelay, SourcePrefix, TargetPrefix,
        Time, Date,
    ];
}
