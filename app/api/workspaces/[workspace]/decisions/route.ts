export { decisionsFile as GET } from '@/server/api/decisions/files';
