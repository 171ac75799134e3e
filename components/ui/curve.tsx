'use client';
import dynamic from 'next/dynamic';
import { Loading } from './loaded';

/** A line chart. Its library is large, so it is fetched only by pages that draw one. */
export const Curve = dynamic(() => import('./curve-chart'), {
  ssr: false,
  loading: () => <Loading rows={4} />,
});
