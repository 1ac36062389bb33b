using System.Security.Cryptography;

namespace XmlEvents.Tests;

[TestClass]
public sealed class Sha256Tests
{
    [TestMethod]
    public void OursAgreesWithThePlatformAtEveryLength()
    {
        for (int length = 0; length < 300; length++)
        {
            byte[] bytes = new byte[length];
            new Random(length).NextBytes(bytes);
            var hash = new PortableSha256();
            hash.Append(bytes.AsSpan(0, length / 3));
            hash.Append(bytes.AsSpan(length / 3));

            CollectionAssert.AreEqual(SHA256.HashData(bytes), hash.Finish());
            CollectionAssert.AreEqual(SHA256.HashData(bytes), Sha256.Of(bytes));
        }
    }
}
