package org.atc4j.internal.calls;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The threads of one solve. Whoever waits for them can be interrupted, or run out of time. */
public final class Threads implements AutoCloseable {
  /** How long a model that ignores its interrupt is waited for. Its thread is a daemon. */
  private static final long GRACE_MILLIS = 2000;

  private final Queue<Thread> started = new ConcurrentLinkedQueue<>();

  /** Idle threads end by themselves, since a stepped run may never be closed. */
  private final ThreadPoolExecutor pool =
      new ThreadPoolExecutor(
          0, Integer.MAX_VALUE, 2, TimeUnit.SECONDS, new SynchronousQueue<>(), this::create);

  private volatile long deadline = System.nanoTime() + Long.MAX_VALUE / 2;

  /** Sets how long from now the work may go on. */
  public void allow(long nanos) {
    deadline = System.nanoTime() + Math.min(nanos, Long.MAX_VALUE / 2);
  }

  /**
   * Runs the task for each index below {@code count}, at most {@code width} at once, and waits for
   * all. Of several faults it throws the lowest index's, so that timing cannot change a result.
   */
  public void forEach(int count, int width, IntConsumer task) {
    var batch = new Batch(count, width, task);
    try {
      batch.hire();
      if (!batch.done.await(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
        throw new Halt(Halt.Reason.OUT_OF_TIME, "No time is left.");
      }
    } catch (InterruptedException | RejectedExecutionException e) {
      Thread.currentThread().interrupt();
      Halt.ifInterrupted();
    }
    for (int i = 0; i < count; i++) {
      Throwable fault = batch.faults.get(i);
      if (fault instanceof Error error) {
        throw error;
      } else if (fault != null) {
        throw (RuntimeException) fault;
      }
    }
  }

  /** Each thread calls in the next while tasks are waiting, so quick tasks wake few threads. */
  private final class Batch implements Runnable {
    /** With more tasks than this each calls in two, or the last would start late. */
    private static final int FEW = 8;

    private final int count;
    private final IntConsumer task;
    private final AtomicInteger vacancies;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicReferenceArray<@Nullable Throwable> faults;
    private final CountDownLatch done;

    Batch(int count, int width, IntConsumer task) {
      this.count = count;
      this.task = task;
      vacancies = new AtomicInteger(Math.min(width, count));
      faults = new AtomicReferenceArray<>(count);
      done = new CountDownLatch(count);
    }

    void hire() {
      if (next.get() < count && vacancies.getAndDecrement() > 0) {
        pool.execute(this);
      }
    }

    @Override
    public void run() {
      int hires = count > FEW ? 2 : 1;
      for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
        try {
          for (; hires > 0; hires--) {
            hire();
          }
          checkIn();
          task.accept(i);
        } catch (RejectedExecutionException closed) {
          faults.set(i, pool.isShutdown() ? new Halt(Halt.Reason.INTERRUPTED, "Ended.") : closed);
        } catch (RuntimeException | Error fault) {
          faults.set(i, fault);
        }
        done.countDown();
      }
    }
  }

  /** Throws if the solve has ended, even where a model has swallowed its thread's interrupt. */
  public void checkIn() {
    if (pool.isShutdown()) {
      Thread.currentThread().interrupt();
    }
    Halt.ifInterrupted();
  }

  /** Interrupts whatever still runs, and waits for it to end. */
  @Override
  public void close() {
    pool.shutdownNow();
    boolean interrupted = Thread.interrupted();
    long end = System.currentTimeMillis() + GRACE_MILLIS;
    try {
      for (Thread thread : started) {
        thread.join(Math.max(1, end - System.currentTimeMillis()));
      }
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private Thread create(Runnable work) {
    var thread = new Thread(work, "atc4j-solve");
    thread.setDaemon(true);
    started.removeIf(old -> old.getState() == Thread.State.TERMINATED);
    started.add(thread);
    return thread;
  }
}
