import type { RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

export interface Size {
  width: number;
  height: number;
}

/** The element's size in CSS pixels; zero until it has been laid out. */
export function useSize(element: RefObject<HTMLElement>) {
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const watched = element.current;
    if (!watched) return;
    const measure = () => setSize({ width: watched.clientWidth, height: watched.clientHeight });
    // A frame later, so that what the new size changes cannot call the observer back in a loop.
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    observer.observe(watched);
    measure();
    return () => observer.disconnect();
  }, [element]);
  return size;
}
