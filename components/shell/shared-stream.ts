/**
 * One live stream for all of a browser's windows. Over HTTP/1.1 a browser opens only six
 * connections to a host, so a stream for each window would soon block every other request.
 *
 * Each visible window announces itself and its workspace on a broadcast channel. The one that has
 * been there longest holds the stream for all their workspaces, and passes on what it hears. Web
 * Locks would elect it more simply, but browsers offer them over HTTPS alone.
 */

/** What the holder of the stream knows. A position is null if the workspace may not be read. */
interface Feed {
  readonly connected: boolean;
  readonly positions: Readonly<Record<string, number | null>>;
}

/** Opens the stream, and returns the function that closes it. */
export type OpenStream = (
  workspaces: string[],
  listener: {
    onPosition(workspace: string, position: number | null): void;
    /** The stream has broken or ended. */
    onLost(): void;
  },
) => () => void;

interface Announcement {
  /** Ids sort in the order in which the windows joined. */
  readonly id: string;
  /** Null from a window that is leaving. */
  readonly workspace: string | null;
  readonly feed?: Feed;
}

const CHANNEL = 'precedent-live';
/** A new window listens for this long before it concludes that it is alone. */
const LISTEN_MS = 150;
const ANNOUNCE_MS = 1000;
/** A window that has been silent for this long has crashed or is frozen. */
const SILENCE_MS = 4000;
const RECONNECT_MS = 2000;

export class SharedStream {
  private readonly id = `${Date.now()} ${Math.random()}`;
  private readonly channel = new BroadcastChannel(CHANNEL);
  private readonly others = new Map<string, { workspace: string; heard: number }>();
  private readonly heartbeat = setInterval(() => this.beat(), ANNOUNCE_MS);
  /** While this is set, no stream is opened. */
  private pause?: ReturnType<typeof setTimeout>;
  /** These two are present while this window holds the stream. */
  private stream?: { readonly key: string; readonly close: () => void };
  private feed?: Feed;

  constructor(
    private readonly workspace: string,
    private readonly open: OpenStream,
    private readonly onFeed: (feed: Feed) => void,
  ) {
    this.channel.onmessage = ({ data }: MessageEvent<Announcement>) => this.hear(data);
    this.announce();
    this.pauseFor(LISTEN_MS);
  }

  leave(): void {
    clearInterval(this.heartbeat);
    clearTimeout(this.pause);
    this.closeStream();
    this.channel.postMessage({ id: this.id, workspace: null } satisfies Announcement);
    this.channel.close();
  }

  private announce(): void {
    const { id, workspace, feed } = this;
    this.channel.postMessage({ id, workspace, feed } satisfies Announcement);
  }

  private beat(): void {
    for (const [id, { heard }] of this.others)
      if (Date.now() - heard > SILENCE_MS) this.others.delete(id);
    this.announce();
    this.takeRole();
  }

  private hear({ id, workspace, feed }: Announcement): void {
    const isNew = workspace !== null && !this.others.has(id);
    if (workspace === null) this.others.delete(id);
    else this.others.set(id, { workspace, heard: Date.now() });
    if (isNew) this.announce();
    this.takeRole();
    if (feed && !this.feed) this.onFeed(feed);
  }

  /** Opens, changes or gives up the stream, to suit the windows that are there now. */
  private takeRole(): void {
    if ([...this.others.keys()].some((id) => id < this.id)) {
      this.feed = undefined;
      return this.closeStream();
    }
    const wanted = [this.workspace, ...[...this.others.values()].map((one) => one.workspace)];
    const workspaces = [...new Set(wanted)].sort();
    const key = workspaces.join();
    if (this.pause !== undefined || this.stream?.key === key) return;
    this.closeStream();
    const close = this.open(workspaces, {
      onPosition: (workspace, position) =>
        this.publish({
          connected: true,
          positions: { ...this.feed?.positions, [workspace]: position },
        }),
      onLost: () => {
        this.closeStream();
        this.pauseFor(RECONNECT_MS);
        this.publish({ connected: false, positions: {} });
      },
    });
    this.stream = { key, close };
  }

  private publish(feed: Feed): void {
    this.feed = feed;
    this.announce();
    this.onFeed(feed);
  }

  private closeStream(): void {
    const { stream } = this;
    this.stream = undefined;
    stream?.close();
  }

  private pauseFor(milliseconds: number): void {
    clearTimeout(this.pause);
    this.pause = setTimeout(() => {
      this.pause = undefined;
      this.takeRole();
    }, milliseconds);
  }
}
