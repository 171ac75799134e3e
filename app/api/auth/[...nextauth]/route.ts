import type { NextRequest } from 'next/server';
import NextAuth from 'next-auth';
import { authOptions } from '@/server/auth/next-auth';
import { answerProviderRefusal } from '@/server/auth/provider-refusal';

async function handle(request: NextRequest, route: { params: Promise<{ nextauth: string[] }> }) {
  const refused = await answerProviderRefusal(request);
  if (refused) return refused;
  return NextAuth(request, route, authOptions(request.headers)) as Promise<Response>;
}

export { handle as GET, handle as POST };
