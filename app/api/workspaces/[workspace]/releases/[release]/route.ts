export { releaseFile as GET } from '@/server/api/release-file';
