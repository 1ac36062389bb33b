using System.Text.Json;

namespace XmlEvents.Cli;

/// <summary>Lines of JSON in which every object has all its keys, and every key has one type.</summary>
internal sealed class StableJsonWriter(ExportShape asked, int threads) : SpooledLineWriter(asked, threads)
{
    public override string CannotResume => "--stable";

    protected override Func<ILineMaker> Makers(TableLayout layout)
    {
        JsonEncodedText[] keys =
        [
            .. layout.Nodes.Select(node => JsonEncodedText.Encode(node.Step, DataOutput.JsonOptions.Encoder)),
        ];
        return () => new Maker(layout, keys);
    }

    private sealed class Maker(TableLayout layout, JsonEncodedText[] keys) : ILineMaker
    {
        private static readonly JsonEncodedText TextKey = JsonEncodedText.Encode(TableShape.TextName);

        private readonly SpooledRow _row = new(layout);

        public void AddLine(
            string source,
            ArraySegment<byte> record,
            LineBuffer lines,
            List<Action<ExportWarnings>> notes
        )
        {
            _row.Load(record);
            Write(layout.Record, SpooledRow.Top, lines.StartJson());
            lines.Write("\n"u8);
        }

        private void Write(TableNode node, int token, CompactJson json)
        {
            if (node.Children.Length == 0)
            {
                WriteText(node, token, json);
            }
            else if (token == SpooledRow.None || (token != SpooledRow.Top && _row.IsOnlyNil(token)))
            {
                json.Null();
            }
            else
            {
                WriteObject(node, token, json);
            }
        }

        private void WriteObject(TableNode node, int token, CompactJson json)
        {
            json.StartObject();
            foreach (TableNode child in node.Children)
            {
                json.Key(keys[child.Number]);
                if (!child.Repeats)
                {
                    Write(child, _row.Take(token, child), json);
                    continue;
                }

                json.StartArray();
                while (_row.Take(token, child) is not SpooledRow.None and var next)
                {
                    Write(child, next, json);
                }

                json.EndArray();
            }

            if (node.Column != TableNode.NoColumn)
            {
                json.Key(TextKey);
                WriteText(node, token, json);
            }

            json.EndObject();
        }

        private void WriteText(TableNode node, int token, CompactJson json)
        {
            if (!_row.HasText(token))
            {
                json.Null();
            }
            else if (node.Facts.Kinds == 0)
            {
                json.Text(_row.Text(token).Span);
            }
            else
            {
                // Only XPath's numbers and booleans have a kind here, and they are spelt as in JSON.
                json.Raw(_row.Text(token).Span);
            }
        }
    }
}
