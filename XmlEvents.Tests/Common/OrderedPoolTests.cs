using XmlEvents.Common.Pool;

namespace XmlEvents.Tests;

[TestClass]
public sealed class OrderedPoolTests
{
    [TestMethod]
    [DataRow((int)CallerWorks.Never, false)]
    [DataRow((int)CallerWorks.UntilWorkersStart, true)]
    [DataRow((int)CallerWorks.WhenIdle, false)]
    public async Task ResultsComeInOrderAndWorkStaysNearTheCaller(int caller, bool isAsync)
    {
        using var stop = new CancellationTokenSource();
        var numbers = new Numbers(500);
        var shape = new PoolShape(4, MostAhead: 6, (CallerWorks)caller) { WorkersAwait = isAsync };
        var pool = new OrderedPool<string>(shape, numbers.NewWorker, stop);
        List<string> results = [];

        while (await pool.NextAsync(new(isAsync, default)) is { } result)
        {
            Assert.IsLessThanOrEqualTo(results.Count + 6, numbers.Taken);
            results.Add(result);
        }

        pool.Stop();
        Feed.AssertAre(Feed.Numbers(1, 500), results);
    }

    [TestMethod]
    [DataRow(40, 0)]
    [DataRow(0, 40)]
    public async Task AWorkersCrashComesInItsPlace(int failsTaking, int failsRunning)
    {
        using var stop = new CancellationTokenSource();
        var numbers = new Numbers(100, failsTaking, failsRunning);
        var pool = new OrderedPool<string>(new(3, 8, CallerWorks.Never), numbers.NewWorker, stop);
        List<string> results = [];

        await Assert.ThrowsExactlyAsync<InsufficientMemoryException>(async () =>
        {
            while (await pool.NextAsync(ReadMode.Blocking) is { } result)
            {
                results.Add(result);
            }
        });

        pool.Stop();
        await pool.WaitForRunsAsync(ReadMode.Blocking);
        Feed.AssertAre(Feed.Numbers(1, 39), results);
    }

    private sealed class Numbers(int count, int failsTaking = 0, int failsRunning = 0)
    {
        public int Taken { get; private set; }

        public IPoolWorker<string> NewWorker() => new Worker(this);

        private int Take() =>
            Taken + 1 == failsTaking ? throw new InsufficientMemoryException()
            : Taken < count ? ++Taken
            : 0;

        private string Run(int number)
        {
            Thread.SpinWait(number % 7 * 300);
            return number == failsRunning ? throw new InsufficientMemoryException() : $"{number}";
        }

        private sealed class Worker(Numbers numbers) : IPoolWorker<string>
        {
            private int _number;

            public ValueTask<bool> TakeAsync()
            {
                _number = numbers.Take();
                return new(_number > 0);
            }

            public ValueTask<string> RunAsync(Action<string> writeOff) => new(numbers.Run(_number));
        }
    }
}
