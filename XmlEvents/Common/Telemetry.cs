using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace XmlEvents.Common;

/// <summary>The meter and the activity source, both named <c>XmlEvents</c>.</summary>
internal static class Telemetry
{
    private const string Name = "XmlEvents";

    private static readonly ActivitySource Activities = new(Name);
    private static readonly Meter Meter = new(Name);

    public static Counter<long> Bytes { get; } =
        Meter.CreateCounter<long>("xmlevents.bytes", "By", "Bytes read from sources, before decompression.");

    public static Counter<long> PlainBytes { get; } =
        Meter.CreateCounter<long>("xmlevents.plain_lane.bytes", "By", "Bytes that the plain lane parsed, in UTF-8.");

    public static Counter<long> Records { get; } =
        Meter.CreateCounter<long>("xmlevents.records", "{record}", "Records read.");

    public static Counter<long> Retries { get; } =
        Meter.CreateCounter<long>("xmlevents.retries", "{request}", "HTTP requests repeated after a fault.");

    public static Counter<long> Verdicts { get; } =
        Meter.CreateCounter<long>("xmlevents.verdicts", "{file}", "Files validated, by status.");

    public static Activity? Start(string operation, string sourceName) =>
        Activities.StartActivity(operation)?.SetTag("xmlevents.source", sourceName);

    public static void Fail(Activity? activity, XmlProblem problem) =>
        activity?.SetStatus(ActivityStatusCode.Error, problem.Message).SetTag("error.type", problem.Code.ToString());
}
