using System.Diagnostics;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;
using XmlEvents.Input;

namespace XmlEvents;

public sealed partial class XmlPushParser
{
    /// <summary>
    /// Resets the parser and feeds it a whole source, which may be compressed and, unless the parser is restricted, in
    /// any encoding. The events end with the source, after an error, or at a pause. Leaving the loop closes the source.
    /// </summary>
    /// <param name="source">The stream. Errors carry its name.</param>
    /// <param name="options">
    /// How the source is decoded, what it may load, and how nodes are shaped. Node callbacks, validation and repair are
    /// refused. Limits, and whether prefixes must be declared, are the parser's own. </param>
    /// <param name="cancellationToken">Interrupts a stalled read.</param>
    /// <exception cref="XmlScanException">
    /// The source is missing or cannot be read. Bad input is a <see cref="StreamError"/> instead.
    /// </exception>
    public IAsyncEnumerable<StreamEvent> ReadAsync(
        XmlSource source,
        ScannerOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(source);
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        return ReadSourceAsync(source, Adopt(options ?? ScannerOptions.Default), cancellationToken);
    }

    private static bool IsInputAtFault(XmlErrorCode code) =>
        code is not (XmlErrorCode.NotFound or XmlErrorCode.ReadFailed or XmlErrorCode.SourceChanged);

    private ScannerOptions Adopt(ScannerOptions options)
    {
        const string NoCallbacks = "a push parser gives its events to its caller.";
        const string NoDocument = "a stream is not one document.";
        ScannerOptions.Refuse(options.Event is not null, nameof(options.Event), NoCallbacks);
        ScannerOptions.Refuse(options.Hook is not null, nameof(options.Hook), NoCallbacks);
        ScannerOptions.Refuse(options.Accumulate is not null, nameof(options.Accumulate), NoCallbacks);
        ScannerOptions.Refuse(options.Close is not null, nameof(options.Close), NoCallbacks);
        ScannerOptions.Refuse(options.Validation != ValidationMode.Off, nameof(options.Validation), NoDocument);
        ScannerOptions.Refuse(options.Document, nameof(options.Document), NoDocument);
        ScannerOptions.Refuse(
            options.StopAfterRoot,
            nameof(options.StopAfterRoot),
            "a push parser stops with PauseAfter."
        );
        ScannerOptions.Refuse(options.Repair, nameof(options.Repair), "a push parser does not repair.");
        ScannerOptions.Refuse(
            options.Rules is not null && Options.Restricted,
            nameof(options.Rules),
            "a restricted stream has no entities."
        );
        ScannerOptions.Refuse(
            options.Limits != ScannerOptions.Default.Limits && options.Limits != Options.Limits,
            nameof(options.Limits),
            "set it in PushParserOptions."
        );
        return options with
        {
            PlainLane = options.PlainLane && Options.PlainLane,
            CannotRepair = true,
            Limits = Options.Limits,
            NamespaceConformant = options.NamespaceConformant || Options.NamespaceConformant,
        };
    }

    private async IAsyncEnumerable<StreamEvent> ReadSourceAsync(
        XmlSource source,
        ScannerOptions options,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        Reset();
        using Activity? activity = Telemetry.Start("xmlevents.stream", source.Name);
        var context = new ScanContext(options, source.Name, cancellationToken);
        using CleanInput? input = await OpenAsync(source, context).ConfigureAwait(false);
        byte[] buffer = new byte[ReadSize];
        await foreach (
            StreamEvent next in ReadAllAsync(_ => FeedFromAsync(input, buffer), cancellationToken).ConfigureAwait(false)
        )
        {
            if (next is StreamError { Error.Problem: var problem })
            {
                Telemetry.Fail(activity, problem);
                context.Log(LogLevel.Error, problem);
            }

            yield return next;
        }
    }

    /// <summary>Null if there is nothing to read, in which case the parser holds the error, if there is one.</summary>
    private async ValueTask<CleanInput?> OpenAsync(XmlSource source, ScanContext context)
    {
        try
        {
            CleanInput input = await CleanInput
                .OpenAsync(source, context, ReadMode.Async(context.CancellationToken))
                .ConfigureAwait(false);
            _cutter = new(Options, new(context, source, input));
            if (Options.Restricted && !input.Encoding.IsUtf8)
            {
                Fail(
                    _cutter.Error(
                        new(
                            XmlErrorCode.BadEncoding,
                            $"The input is in {input.Encoding.Encoding.WebName}, and a restricted stream must be UTF-8."
                        )
                    )
                );
            }

            return input;
        }
        catch (XmlScanException e) when (IsInputAtFault(e.Code))
        {
            // An infinite stream may well have no element.
            if (!Options.Infinite || e.Detail != FaultDetail.EmptyInput)
            {
                Fail(e);
            }

            return null;
        }
    }

    private async ValueTask<IReadOnlyList<StreamEvent>?> FeedFromAsync(CleanInput? input, byte[] buffer)
    {
        try
        {
            int count = input is null ? 0 : await input.ReadAsync(buffer).ConfigureAwait(false);
            return count == 0 ? null : Feed(buffer.AsSpan(0, count));
        }
        catch (Fault fault)
        {
            Fail(IsInputAtFault(fault.Code) ? _cutter.Error(fault) : throw _cutter.Error(fault));
            return null;
        }
    }
}
