using System.Buffers;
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
        // One call takes no more than a sixth of a gigabyte, and reserves six times its size.
        private const int Piece = 1 << 20;

        private static readonly JsonEncodedText TextKey = JsonEncodedText.Encode(TableShape.TextName);

        private readonly SpooledRow _row = new(layout);

        public void AddLine(ArraySegment<byte> record, BlockLines lines)
        {
            _row.Load(record);
            using (var json = new Utf8JsonWriter(lines.Bytes, DataOutput.JsonOptions))
            {
                Write(layout.Record, SpooledRow.Top, json);
            }

            lines.Bytes.Write("\n"u8);
        }

        private static void WriteString(ReadOnlySpan<byte> text, Utf8JsonWriter json)
        {
            if (text.Length <= Piece)
            {
                json.WriteStringValue(text);
                return;
            }

            for (; text.Length > Piece; text = text[Piece..])
            {
                json.WriteStringValueSegment(text[..Piece], isFinalSegment: false);
            }

            json.WriteStringValueSegment(text, isFinalSegment: true);
        }

        private void Write(TableNode node, int token, Utf8JsonWriter json)
        {
            if (node.Children.Length == 0)
            {
                WriteText(node, token, json);
            }
            else if (token == SpooledRow.None || (token != SpooledRow.Top && _row.IsOnlyNil(token)))
            {
                json.WriteNullValue();
            }
            else
            {
                WriteObject(node, token, json);
            }
        }

        private void WriteObject(TableNode node, int token, Utf8JsonWriter json)
        {
            json.WriteStartObject();
            foreach (TableNode child in node.Children)
            {
                json.WritePropertyName(keys[child.Number]);
                if (!child.Repeats)
                {
                    Write(child, _row.First(token, child), json);
                    continue;
                }

                json.WriteStartArray();
                for (int next = _row.First(token, child); next != SpooledRow.None; next = _row.Next(next))
                {
                    Write(child, next, json);
                }

                json.WriteEndArray();
            }

            if (node.Column != TableNode.NoColumn)
            {
                json.WritePropertyName(TextKey);
                WriteText(node, token, json);
            }

            json.WriteEndObject();
        }

        private void WriteText(TableNode node, int token, Utf8JsonWriter json)
        {
            if (!_row.HasText(token))
            {
                json.WriteNullValue();
            }
            else if (node.Facts.Kinds == 0)
            {
                WriteString(_row.Text(token), json);
            }
            else
            {
                // Only XPath's numbers and booleans have a kind here, and they are spelt as in JSON.
                json.WriteRawValue(_row.Text(token), skipInputValidation: true);
            }
        }
    }
}
