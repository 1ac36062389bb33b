using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace XmlEvents.Tests;

// Listeners hear the whole process.
[TestClass]
[DoNotParallelize]
public sealed class TelemetryTests
{
    [TestMethod]
    public void BytesRecordsRetriesAndVerdictsAreCounted()
    {
        const string Feed = "<r><i/><i/><i/></r>";
        var totals = new ConcurrentDictionary<string, long>();
        using var server = LoopbackServer.Replying(Reply.Error(503), new(Feed));
        using var listener = new MeterListener
        {
            InstrumentPublished = (instrument, self) => self.EnableMeasurementEvents(instrument),
        };
        listener.SetMeasurementEventCallback<long>(
            (instrument, value, tags, _) =>
            {
                if (instrument.Meter.Name == "XmlEvents")
                {
                    totals.AddOrUpdate(
                        instrument.Name + (tags is [var tag] ? $" {tag.Value}" : ""),
                        value,
                        (_, total) => total + value
                    );
                }
            }
        );
        listener.Start();

        XmlRecords.Count(server.Source(), "i");
        new XmlValidator(new() { Validation = ValidationMode.Off }).Validate(XmlSource.FromString("<a>"));

        Assert.AreEqual(
            $"[xmlevents.bytes, {Feed.Length + 3}] | [xmlevents.plain_lane.bytes, {Feed.Length + 3}] | "
                + "[xmlevents.records, 3] | [xmlevents.retries, 1] | [xmlevents.verdicts malformed, 1]",
            Scan.Joined(totals.OrderBy(total => total.Key, StringComparer.Ordinal))
        );
    }

    [TestMethod]
    public void AFailedScanIsAFailedActivity()
    {
        List<Activity> ended = [];
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "XmlEvents",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = ended.Add,
        };
        ActivitySource.AddActivityListener(listener);

        Scan.Error("<a></b>");

        Activity scan = ended.Single();
        Assert.AreEqual(
            ("xmlevents.scan", ActivityStatusCode.Error, "<string>", "Malformed"),
            (scan.OperationName, scan.Status, scan.GetTagItem("xmlevents.source"), scan.GetTagItem("error.type"))
        );
    }
}
